"""Inspect a page built by `booktools.authoring.chapter`, and take screenshots of it.

Usage: python -m booktools.look NAME [--site] [--dark] [--phone] [--no-code] [--ends]
                                     [--set N:LABEL=VALUE,...]
"""

import argparse
import subprocess
import sys

from booktools.authoring import inspection, photographs
from booktools.authoring.chapter import build_folder
from booktools.browser import chromium, tab
from booktools.pages import ROOT, find


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name")
    parser.add_argument("--site", action="store_true", help="use the page that `make book` built")
    parser.add_argument("--dark", action="store_true")
    parser.add_argument("--phone", action="store_true")
    parser.add_argument("--no-code", action="store_true", help="hide the code, as a reader can")
    photographs.add_options(parser)
    options = parser.parse_args()
    source = find(options.name)
    build = ROOT / "_build" if options.site else build_folder(source)
    folder = build_folder(source) / "look"
    folder.mkdir(parents=True, exist_ok=True)
    for old in folder.glob("set-*" if options.set else "ends-*" if options.ends else "page-*"):
        old.unlink()

    theme, width = "dark" if options.dark else "light", 375 if options.phone else 1280
    with (
        chromium() as browser,
        tab(browser, source.html(build), width, whole=True, color_scheme=theme) as open_,
    ):
        page, problems = open_.page, open_.problems
        page.add_style_tag(content=photographs.BARE)
        if options.no_code:
            page.evaluate("document.documentElement.dataset.code = 'hidden'")
        if not photographs.as_asked(page, options, folder):
            if source.runs:
                twins = inspection.models(source, build)
                problems += inspection.explorer_problems(page, twins)
            photographs.sheets(page, folder)
            problems += inspection.layout_problems(page) + inspection.cramped(page)
            problems += inspection.lost_anchors(source, source.html(build))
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
    partial = options.set or options.ends
    clean = "Photographed only; nothing was inspected." if partial else "No problems found."
    print(*problems or [clean], sep="\n")
    print(f"Screenshots in {folder}:", *sorted(path.name for path in folder.iterdir()))
    return 1 if problems else 0
