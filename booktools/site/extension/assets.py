"""Give the site its one script and one stylesheet, and keep what it does not need off its pages."""

from pathlib import Path

from sphinx.application import Sphinx
from sphinx.config import Config

from mechlib.teaching._output import asset
from mechlib.teaching.picture.bundle import page_script, stylesheet

_HERE = Path(__file__).parent


def _own(*names: str) -> str:
    return "".join((_HERE / "static" / name).read_text(encoding="utf-8") for name in names)


def _configure(app: Sphinx, config: Config) -> None:
    config.templates_path = [*config.templates_path, str(_HERE / "templates")]
    # static/typesetting.js does it, a screen at a time.
    config.mathjax3_config = {**(config.mathjax3_config or {}), "startup": {"typeset": False}}


def _install(app: Sphinx) -> None:
    static = Path(app.outdir) / "_static"
    static.mkdir(parents=True, exist_ok=True)
    css = stylesheet() + _own("site.css", "lesson.css", "reference.css")
    (static / "companion.css").write_text(css, encoding="utf-8")
    script = _own("site.js", "printing.js", "typesetting.js", "landing.js")
    script += asset("assets/answer.js") + page_script()
    (static / "explorer.js").write_text(script, encoding="utf-8")
    app.add_css_file("companion.css", priority=900)
    app.add_js_file("explorer.js")


def connect(app: Sphinx) -> None:
    app.connect("config-inited", _configure)
    app.connect("builder-inited", _install)
