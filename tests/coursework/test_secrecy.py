"""No solution or hidden test reaches the site or the students' notebooks."""

import html
import re
import shutil
import zipfile

import pytest

from booktools.pages import ROOT, Page, all_pages
from booktools.site.building import build
from booktools.site.notebooks import convert
from mechcourse._sets import read_set

SETS = [page for page in all_pages() if page.is_set]
HIDDEN = re.compile(r"### BEGIN .*?### END [A-Z ]+", re.S)


def squeezed(text):
    """Letters and digits alone, so that highlighting, escaping and line breaks hide nothing."""
    return re.sub(r"\\n|[\W_]", "", text)


def secrets(page):
    cells = read_set(page.text, page.slug).cells
    lines = "\n".join([*HIDDEN.findall(page.text), cells[-1].source]).splitlines()
    public = squeezed(HIDDEN.sub("", "\n".join(cell.source for cell in cells[:-1])))
    return {s for s in map(squeezed, lines) if len(s) > 12 and s not in public}


def leaks(path):
    text = path.read_text(encoding="utf-8", errors="replace")
    if zipfile.is_zipfile(path):  # a wheel built from the whole checkout holds the sets
        with zipfile.ZipFile(path) as archive:
            sets = [name for name in archive.namelist() if name.endswith(".md")]
            text = "".join(archive.read(name).decode(errors="replace") for name in sets)
    if path.suffix == ".html":
        text = html.unescape(re.sub(r"</?span[^>]*>", "", text))
    text = squeezed(text)
    return [secret for secret in SECRETS if secret in text]


SECRETS = set().union(*map(secrets, SETS))


@pytest.mark.parametrize("page", SETS, ids=lambda page: page.slug)
def test_the_search_finds_secrets_in_a_source_and_none_in_its_notebook(page):
    assert len(leaks(page.source)) > 30
    assert leaks(page.notebook) == []


@pytest.mark.parametrize(
    "sets",
    [[Page("coursework/set-vibration")], pytest.param(SETS, marks=pytest.mark.sweep)],
    ids=["one set", "every set"],
)
def test_the_built_site_holds_only_the_handouts(tmp_path, sets):
    for folder in ("booktools", "book"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    config = (ROOT / "_config.yml").read_text(encoding="utf-8")
    address = config.replace('url: ""', "url: https://github.com/owner/name")
    (tmp_path / "_config.yml").write_text(address, encoding="utf-8")
    first, *rest = (f"book/{page.name}" for page in sets)
    chapters = "".join(f"- file: {name}\n" for name in rest)
    toc = f"format: jb-book\nroot: {first}\n" + (chapters and f"chapters:\n{chapters}")
    (tmp_path / "_toc.yml").write_text(toc)
    assert build(tmp_path, whole=False).returncode == 0

    site = tmp_path / "_build" / "html"
    files = [p for p in site.rglob("*") if p.is_file()]
    files = [path for path in files if "_static" not in path.parts or path.suffix == ".whl"]
    assert {path: found for path in files if (found := leaks(path))} == {}
    index = (site / "searchindex.js").read_text(encoding="utf-8")
    assert ('"worst_sw' in index, '"squared_ratio"' in index, "_expect" in index) == (
        True,
        False,
        False,
    )
    assert not (tmp_path / "_build" / "executed").exists()
    for page in sets:
        text = page.html(tmp_path / "_build").read_text(encoding="utf-8")
        notebook = f"notebooks/{page.name}.ipynb"
        assert ("YOUR CODE HERE" in text, f"lab/tree/{notebook}" in text) == (True, True)
        assert f'_images/{page.slug}.png"' in text
        origin = "https://github.com/owner/name/archive/main.zip"
        assert (site / notebook).read_text(encoding="utf-8") == convert(page, origin)
