"""A short book with a public address, built under an awkward path and served over HTTP."""

import json
import re
import shutil
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

import mechlib
from booktools.browser import tab
from booktools.pages import ROOT
from booktools.site import wheel
from booktools.site.building import build

REPOSITORY = "https://github.com/owner/name"
CHAPTER = """\
---
jupytext:
  text_representation: {{extension: .md, format_name: myst}}
kernelspec: {{display_name: Python 3, language: python, name: python3}}
articles: {{Poncelet: "{article}"}}
---

# {title}

## The rim

```{{code-cell}} ipython3
:tags: [hide-input]

folded_away = "P2.85b", "a heavy rim"
```

A heavy rim stores the energy. [A link](../index.md), and `code`.

```{{code-cell}} ipython3
print(2 + 2, "in plain view")  # a comment
```
"""
PAGES = {
    "poncelet/borrower": CHAPTER.format(title="A borrower", article="II.90"),
    "poncelet/owner": CHAPTER.format(title="The owner", article="II.85"),
    "mention": "# About P2.85b\n\nIt is only mentioned here.\n",
    "other": "# Another result\n\nP2.12a.\n",
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The site's folder, and what the build said."""
    project = tmp_path_factory.mktemp("published") / "mécanique [2026]"
    shutil.copytree(ROOT / "booktools", project / "booktools")
    shutil.copy(ROOT / "_config.yml", project)
    run_it = (ROOT / "book/index.md").read_text(encoding="utf-8").partition("## Run it")[2]
    front = "# Front\n" + run_it.partition("\n## ")[0]
    for name, text in {**PAGES, "index": front, "unlisted": "# In no contents\n"}.items():
        (project / "book" / name).parent.mkdir(parents=True, exist_ok=True)
        (project / "book" / f"{name}.md").write_text(text, encoding="utf-8")
    chapters = "".join(f"- file: book/{name}\n" for name in PAGES)
    (project / "_toc.yml").write_text(f"format: jb-book\nroot: book/index\nchapters:\n{chapters}")
    config = (project / "_config.yml").read_text(encoding="utf-8")
    (project / "_config.yml").write_text(re.sub(r"(?m)^  url: .*", '  url: ""', config), "utf-8")

    done = build(project, GITHUB_REPOSITORY="owner/name")
    return project / "_build" / "html", done.stdout


@pytest.fixture(scope="module")
def served(built):
    """The site's address. Search needs one: it cannot fetch its excerpts from a disk."""
    handler = partial(SimpleHTTPRequestHandler, directory=built[0])
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_brackets_in_the_path_let_in_no_unlisted_page(built):
    assert {page.stem for page in (built[0] / "book").glob("*.html")} == {
        "index",
        "mention",
        "other",
    }


def test_pages_link_the_repository_binder_and_colab(built):
    site, log = built
    page = (site / "book/poncelet/owner.html").read_text(encoding="utf-8")
    notebook = "notebooks/poncelet/owner.ipynb"
    assert f"mybinder.org/v2/gh/owner/name/main?urlpath=lab/tree/{notebook}" in page
    assert f"colab.research.google.com/github/owner/name/blob/main/{notebook}" in page
    for name in PAGES:
        assert f'href="{REPOSITORY}"' in (site / f"book/{name}.html").read_text(encoding="utf-8")
    cells = json.loads((site / notebook).read_text(encoding="utf-8"))["cells"]
    assert f"@ {REPOSITORY}/archive/main.zip" in "".join(cells[1]["source"])
    assert f"Set repository.url to {REPOSITORY}" in log  # no committed notebook has it


def test_the_front_page_serves_the_wheel(browser, served):
    with tab(browser, f"{served}/book/index.html") as opened:
        assert f'"./{wheel.NAME}[' in opened.page.locator("article pre").inner_text()
        with opened.page.expect_download() as download:
            opened.page.get_by_role("link", name=wheel.NAME).click()
        assert download.value.suggested_filename == wheel.NAME
        with zipfile.ZipFile(download.value.path()) as archive:
            names = archive.namelist()
    assert {name.partition("/")[0] for name in names} == {
        *("mechlib", "mechcourse"),
        f"mechlib-{mechlib.__version__}.dist-info",
    }
    assets = (ROOT / "mechlib/teaching/assets").rglob("*.*")
    assert {path.relative_to(ROOT).as_posix() for path in assets} <= set(names)


def test_our_browser_refuses_and_reports_any_other_address(browser, served):
    fetch = "address => fetch(address, { mode: 'no-cors' }).then(() => true, () => false)"
    other = f"{served.replace('127.0.0.1', 'localhost')}/objects.inv"
    with tab(browser, f"{served}/book/other.html") as opened:
        reached = [opened.page.evaluate(fetch, each) for each in (f"{served}/objects.inv", other)]
    assert (reached, opened.problems) == ([True, False], [f"outside request: {other}"])


def test_the_wheel_is_kept_until_a_file_in_it_changes(tmp_path, monkeypatch):
    for name in ("mechlib", "mechcourse"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, tmp_path)
    monkeypatch.setattr(mechlib, "__file__", str(tmp_path / "mechlib/__init__.py"))
    site = notes = tmp_path
    wheel.refresh(site, notes)
    made = (site / wheel.NAME).stat().st_mtime_ns
    wheel.refresh(site, notes)
    assert (site / wheel.NAME).stat().st_mtime_ns == made
    (tmp_path / "mechlib/teaching/assets/dom.js").write_text("changed")
    wheel.refresh(site, notes)
    with zipfile.ZipFile(site / wheel.NAME) as archive:
        assert archive.read("mechlib/teaching/assets/dom.js") == b"changed"


def search(page):
    """Each result's link and excerpt."""
    page.wait_for_function(
        """() => document.querySelector(".search-summary")?.innerText &&
            !document.querySelector("ul.search > li:not(:has(.context))")"""
    )
    return [
        (item.locator("a").get_attribute("href"), item.locator(".context").inner_text())
        for item in page.locator("ul.search > li").all()
    ]


@pytest.mark.parametrize("query", ["P2.85b", "p2.85B"])
def test_a_result_id_finds_its_own_chapter_first(browser, served, query):
    with tab(browser, f"{served}/search.html?q={query}", patience=30) as opened:
        (first, excerpt), (second, _), *rest = search(opened.page)
        assert "book/other.html" not in dict(rest)
        assert (first.partition("#")[0], second.partition("#")[0]) == (
            "book/poncelet/owner.html",
            "book/poncelet/borrower.html",
        )
        assert "The rim A heavy rim stores" in excerpt
        opened.page.locator("ul.search a").first.click()
        opened.page.wait_for_selector(":target", state="attached")
        assert opened.problems == []


def test_excerpts_leave_out_folded_code(browser, served):
    with tab(browser, f"{served}/search.html?q=heavy", patience=30) as opened:
        excerpts = [excerpt for _, excerpt in search(opened.page)]
    assert len(excerpts) == 2
    for excerpt in excerpts:
        assert "A heavy rim stores" in excerpt
        assert not re.search("folded_away|Show the code|Download", excerpt)


COLOURS = """() => [...document.querySelectorAll("article, article *")]
    .filter((element) => element.checkVisibility()).map((element) => getComputedStyle(element))
    .map((s) => `${s.color} ${s.backgroundColor}`)"""


def test_the_dark_theme_prints_as_the_light_one_and_comes_back(browser, served):
    address, printed = f"{served}/book/poncelet/owner.html", {}
    for theme in ("light", "dark"):
        with tab(browser, address) as opened:
            page = opened.page
            page.evaluate("theme => localStorage.setItem('mode', theme)", theme)
            page.reload()
            assert page.get_attribute("html", "data-theme") == theme
            page.evaluate(f"addEventListener('beforeprint', () => window.printed = ({COLOURS})())")
            page.pdf()
            printed[theme] = page.evaluate("printed")
            assert page.get_attribute("html", "data-theme") == theme
    assert printed["dark"] == printed["light"]
