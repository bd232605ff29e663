"""The pages and their notebooks, as files."""

import ast
import json
import re

import pytest

from booktools.pages import ROOT, all_pages, contents
from booktools.site.notebooks import convert

each_page = pytest.mark.parametrize("page", contents(), ids=lambda page: page.name)


def test_the_contents_list_every_page_and_no_notebook_is_left_over():
    assert set(contents()) == set(all_pages())
    notebooks = {p for p in (ROOT / "notebooks").rglob("*.ipynb") if p.parent.name[0] != "."}
    assert notebooks == {page.notebook for page in contents()}


@each_page
def test_the_notebook_is_fresh(page):
    fresh = page.notebook.read_text(encoding="utf-8") == convert(page)
    assert fresh, "run `make notebooks`"


@each_page
def test_the_notebook_holds_no_myst_and_its_links_work(page):
    cells = json.loads(page.notebook.read_text(encoding="utf-8"))["cells"]
    assert not any(cell.get("outputs") for cell in cells)
    prose = "\n".join("".join(c["source"]) for c in cells if c["cell_type"] == "markdown")
    assert not re.findall(r"^```\{|^:\w+:|^\(\S+\)=$|<!-- generated", prose, re.M)
    for link in re.findall(r"\]\((?!\w+:|#)([^)#\s]+)", re.sub(r"\$[^$]*\$", "", prose)):
        assert (page.notebook.parent / link).exists(), link


def test_the_mechanics_never_leans_on_the_algebra():
    for path in (ROOT / "mechlib").rglob("*.py"):
        if "teaching" in path.parts:
            continue
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert not re.search(r"sympy|matplotlib|teaching", ast.unparse(node)), path
