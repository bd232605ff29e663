"""The two cells with which a notebook opens: how to run it, and a search for mechlib."""

import yaml
from nbformat import NotebookNode, v4

import mechlib
from booktools.pages import ROOT, Page
from booktools.site import wheel
from booktools.site.address import pip_link, stated_address

# The first line is short, because JupyterLab lays the cell's buttons over its end.
_CHAPTER = """\
> **To begin, choose *Run ▸ Run All Cells* from the menu.**
>
> On Colab it is *Runtime ▸ Run all*. Until then there are no figures or sliders, and a cell run by
> itself will fail."""
_HANDOUT = """\
> **To begin, press Shift+Enter on each cell in turn.**
>
> Start from here each time you open this notebook. Binder keeps no files, so if you work there,
> save a copy often with *File ▸ Download*."""
_SET_UP = """\
# @title Set-up: this cell finds mechlib, the book's library
def _set_up():
    import contextlib
    import importlib.util
    import sys

    class MechlibMissing(ImportError):
        def _render_traceback_(self):  # IPython shows this in place of a traceback
            return [str(self)]

    def found():
        importlib.invalidate_caches()
        needs = ["mechlib", "mechlib.teaching", "anywidget", "matplotlib", "sympy"]
        with contextlib.suppress(ImportError):
            if all(map(importlib.util.find_spec, needs)):
                version = getattr(sys.modules["mechlib"], "__version__", "0.1")
                if tuple(map(int, version.split(".")[:2])) >= {oldest}:
                    return True
        for name in [name for name in sys.modules if name.partition(".")[0] == "mechlib"]:
            del sys.modules[name]  # an older one, or the unrelated project of the same name
        return False

    ours = {requirement!r}
{remedy}

_set_up()"""
_FROM_ADDRESS = """\
    if "google.colab" in sys.modules and not found():
        import subprocess

        print("Installing mechlib...")
        pip = [sys.executable, "-m", "pip", "install", "--quiet", ours]
        done = subprocess.run(pip, capture_output=True, text=True)
        print(done.stderr if done.returncode else "Done.")
    if not found():
        raise MechlibMissing(f'To get mechlib, run this in a new cell, and start again: %pip install "{ours}"')
"""
_FROM_FILE = """\
    if not found():
        raise MechlibMissing(
            'To get mechlib, download it from "Run it" on the front page of the book, put it beside '
            f'this notebook, run this in a new cell, and start again: %pip install "{ours}"'
        )
"""


def origin(address: str, branch: str, site: str) -> str:
    """The address from which pip can install mechlib; empty if the book has none.

    The repository comes before the site, where a new release takes away the old wheel.
    """
    if address:
        return pip_link(address, branch)
    return f"{site.rstrip('/')}/{wheel.NAME}" if site else ""


def stated_origin() -> str:
    """The origin by _config.yml alone, so that committed notebooks are alike in every clone."""
    config = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
    repository, site = config["repository"], config.get("html", {}).get("baseurl") or ""
    return origin(stated_address(repository.get("url") or ""), repository["branch"], site)


def set_up(origin: str) -> str:
    """Code that does nothing if mechlib is there. If not, it gets it on Colab, or says how to."""
    return _SET_UP.format(
        oldest=tuple(map(int, mechlib.__version__.split(".")[:2])),
        requirement=f"mechlib{wheel.EXTRAS} @ {origin}" if origin else wheel.FROM_FILE,
        remedy=_FROM_ADDRESS if origin else _FROM_FILE,
    )


def cells(page: Page, origin: str) -> list[NotebookNode]:
    """The page's opening cells; none if it has no code."""
    if not (page.runs or page.is_set):
        return []
    folded = {"cellView": "form", "jupyter": {"source_hidden": True}}  # for Colab and JupyterLab
    note = _HANDOUT if page.is_set else _CHAPTER
    return [
        v4.new_markdown_cell(note, id="how-to-run", metadata={"editable": False}),
        v4.new_code_cell(set_up(origin), id="set-up", metadata=folded),
    ]
