"""Inspect a page built by `booktools.chapter`, and take screenshots of it.

Usage: python -m booktools.look NAME [--site] [--dark] [--phone] [--set N:LABEL=VALUE,...]
"""

import argparse
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import Page

from booktools import inspection
from booktools.browser import chromium, tab
from booktools.chapter import build_folder
from booktools.pages import ROOT, find

_SHEET = 1500  # pixels of page in each screenshot
_UNFOLD = (
    "document.querySelectorAll('.solution.toggle-hidden .admonition-title').forEach(t => t.click())"
)
_BARE = ".bd-header-article, #pst-back-to-top { display: none !important }"


def _sheets(page: Page, folder: Path) -> None:
    """Photograph the article from top to bottom, with its solutions unfolded."""
    page.evaluate(_UNFOLD)
    page.wait_for_timeout(500)
    box = page.locator("article.bd-article").bounding_box()
    assert box is not None
    page.set_viewport_size({"width": page.evaluate("innerWidth"), "height": _SHEET})
    for number, top in enumerate(range(0, int(box["height"] + box["y"]), _SHEET), 1):
        page.evaluate("top => scrollTo({ top, behavior: 'instant' })", top)
        page.screenshot(
            path=folder / f"page-{number}.png",
            clip={"x": box["x"], "y": 0, "width": box["width"], "height": _SHEET},
        )


def _moved(page: Page, request: str, path: Path) -> None:
    """Photograph explorer N with the controls whose labels start with LABEL set to VALUE."""
    number, _, changes = request.partition(":")
    element = page.locator(".explorer").nth(int(number) - 1)
    element.get_by_role("button", name="Reset").click()
    controls = element.evaluate("e => e.explorer.view.spec.controls")
    labels = [control["label"] for control in controls]
    for change in filter(None, changes.split(",")):
        start, _, value = change.rpartition("=")
        matches = [i for i, label in enumerate(labels) if label.startswith(start.strip())]
        if not matches:
            sys.exit(f"no control's label starts with {start!r}: they are {labels}")
        options = controls[matches[0]].get("options", [])
        try:
            setting = options.index(value) if value in options else float(value)
        except ValueError:
            sys.exit(f"{value!r} is neither a number nor one of the options {options}")
        element.evaluate("(e, [i, value]) => e.explorer.set(i, value)", [matches[0], setting])
    element.screenshot(path=path)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name")
    parser.add_argument("--site", action="store_true", help="use the page that `make book` built")
    parser.add_argument("--dark", action="store_true")
    parser.add_argument("--phone", action="store_true")
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        help="photograph only explorer N (from 1) at these settings; a choice takes its name or number",
    )
    options = parser.parse_args()
    source = find(options.name)
    build = ROOT / "_build" if options.site else build_folder(source)
    folder = build_folder(source) / "look"
    folder.mkdir(parents=True, exist_ok=True)
    for old in folder.glob("set-*" if options.set else "*"):
        old.unlink()

    theme, width = "dark" if options.dark else "light", 375 if options.phone else 1400
    with (
        chromium() as browser,
        tab(browser, source.html(build), width, color_scheme=theme) as open_,
    ):
        page, problems = open_.page, open_.problems
        page.add_style_tag(content=_BARE)
        for number, request in enumerate(options.set, 1):
            _moved(page, request, folder / f"set-{number}.png")
        if not options.set:
            if source.runs:
                twins = inspection.models(source.executed(build))
                problems += inspection.explorer_problems(page, twins)
            _sheets(page, folder)
            problems += inspection.layout_problems(page) + inspection.cramped(page)
    lint = [
        sys.executable,
        "-m",
        "ruff",
        "check",
        "-q",
        "--output-format=concise",
        str(source.notebook),
    ]
    problems += subprocess.run(lint, capture_output=True, text=True).stdout.splitlines()
    print(*problems or ["No problems found."], sep="\n")
    print(f"Screenshots in {folder}:", *sorted(path.name for path in folder.iterdir()))
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
