"""Photograph a page's pictures alone, with no Sphinx: the quickest way to see a drawing.

Usage: python -m booktools.authoring.sketch NAME [--only N,N] [--ends] [--set N:LABEL=VALUE,...]
"""

import argparse
import sys

from booktools.authoring import inspection, photographs, run
from booktools.authoring.chapter import build_folder
from booktools.browser import chromium, tab
from booktools.pages import find
from mechlib.teaching import Explorer, Figure
from mechlib.teaching.picture.bundle import page_script

#: The width of a picture on the site, on a screen 1280 pixels wide, with the page's margins.
_WIDTH = 704


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name")
    parser.add_argument("--only", default="", help="these pictures, from 1; no later cell is run")
    photographs.add_options(parser)
    options = parser.parse_args()
    source, only = find(options.name), [int(n) for n in options.only.split(",") if n]
    pictures: dict[int, Explorer | Figure] = {}
    for value in run.values(source, quiet=True):
        if isinstance(value, Explorer | Figure):
            pictures[len(pictures) + 1] = value
            if only and len(pictures) == max(only):
                break
    chosen = {number: p for number, p in pictures.items() if number in only or not only}

    folder = build_folder(source) / "sketch"
    folder.mkdir(parents=True, exist_ok=True)
    for old in folder.iterdir():
        old.unlink()
    body = "".join(f'<div id="picture-{n}">{p._page()}</div>' for n, p in chosen.items())
    path = folder / "pictures.html"
    head = '<!doctype html><meta charset="utf-8"><style>* { box-sizing: border-box }</style>'
    path.write_text(f"{head}{body}<script>{page_script()}</script>", encoding="utf-8")
    with chromium() as browser, tab(browser, path, _WIDTH, whole=True) as opened:
        if not photographs.as_asked(opened.page, options, folder):
            for name in (f"picture-{number}" for number in chosen):
                photographs.picture(opened.page.locator(f"#{name}"), folder / f"{name}.png")
        problems = opened.problems + inspection.cramped(opened.page)
    print(*problems, sep="\n")
    print(f"In {folder}:", *sorted(path.name for path in folder.glob("*.png")))
    return int(bool(problems))


if __name__ == "__main__":
    sys.exit(main())
