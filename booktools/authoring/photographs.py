"""Photograph a page in Chromium: the whole article, its pictures, or explorers at other settings."""

import argparse
import sys
from pathlib import Path

from PIL import Image
from playwright.sync_api import Locator, Page

from booktools.browser import unfold

_SHEET = 1400  # pixels of page in each screenshot
#: Solids are drawn when they come near the screen, and sharply once they have been still a while.
_SHARP = """() => [...document.querySelectorAll(".mech-solid canvas")].every((canvas) => {
  const { top, bottom } = canvas.getBoundingClientRect();
  return bottom < 0 || top > innerHeight || canvas.dataset.sharpness >= 2;
})"""
_VIEW = """(element, [round, up]) => element.explorer.view.panels
  .forEach((panel) => panel.turn?.(round - panel.angles[0], up - panel.angles[1]))"""
_SET = "(element, [index, value]) => element.explorer.set(index, value)"
BARE = ".bd-header-article, #pst-back-to-top { display: none !important }"


def sheets(page: Page, folder: Path) -> None:
    """Photograph the article from top to bottom, with its solutions unfolded."""
    unfold(page)
    page.wait_for_timeout(500)
    box = page.locator("article.bd-article").bounding_box()
    assert box is not None
    page.set_viewport_size({"width": page.evaluate("innerWidth"), "height": _SHEET})
    for number, top in enumerate(range(0, int(box["height"] + box["y"]), _SHEET), 1):
        page.evaluate("top => scrollTo({ top, behavior: 'instant' })", top)
        page.wait_for_function(_SHARP)
        page.screenshot(
            path=folder / f"page-{number}.png",
            clip={"x": box["x"], "y": 0, "width": box["width"], "height": _SHEET},
        )


def picture(element: Locator, path: Path) -> None:
    element.scroll_into_view_if_needed()
    element.page.wait_for_timeout(100)
    element.page.wait_for_function(_SHARP)
    element.screenshot(path=path)


def _moved(page: Page, request: str, path: Path) -> None:
    """Photograph explorer N with the controls whose labels start with LABEL set to VALUE."""
    number, _, changes = request.partition(":")
    if not 1 <= int(number) <= (count := page.locator(".explorer").count()):
        sys.exit(
            f"there is no explorer {number}: {count} are shown, and still figures do not count"
        )
    element = page.locator(".explorer").nth(int(number) - 1)
    element.get_by_role("button", name="Reset").click()
    controls = element.evaluate("e => e.explorer.view.spec.controls")
    labels = [control["label"] for control in controls]
    for change in filter(None, changes.split(",")):
        start, _, value = change.rpartition("=")
        if start == "view":
            angles = [float(angle) for angle in value.split("/")]
            element.evaluate(_VIEW, angles)
            continue
        matches = [i for i, label in enumerate(labels) if label.startswith(start.strip())]
        matches.sort(key=lambda i: len(labels[i]))
        if not matches:
            sys.exit(f"no control's label starts with {start!r}: they are {labels}")
        options = controls[matches[0]].get("options", [])
        try:
            setting = options.index(value) if value in options else float(value)
        except ValueError:
            sys.exit(f"{value!r} is neither a number nor one of the options {options}")
        if options and setting not in range(len(options)):
            sys.exit(f"there is no option {value}: they are {options}, counted from 0")
        element.evaluate(_SET, [matches[0], setting])
    picture(element, path)


def _ends(page: Page, folder: Path) -> None:
    """Photograph each explorer with each control at each end or option, four to a sheet."""
    for number, element in enumerate(page.locator(".explorer").all(), 1):
        shots = []
        for index, control in enumerate(element.evaluate("e => e.explorer.view.spec.controls")):
            ends = range(len(control["options"])) if "options" in control else None
            for end in ends or (control["low"], control["high"]):
                if end != control["value"]:
                    element.get_by_role("button", name="Reset").click()
                    element.evaluate(_SET, [index, end])
                    picture(element, folder / "end.png")
                    shots.append(Image.open(folder / "end.png").copy())
        for first in range(0, len(shots), 4):
            (width, height), some = shots[0].size, shots[first : first + 4]
            sheet = Image.new("RGB", (2 * width, height * ((len(some) + 1) // 2)), "white")
            for place, shot in enumerate(some):
                sheet.paste(shot, (place % 2 * width, place // 2 * height))
            sheet.save(folder / f"ends-{number}-{first // 4 + 1}.png")
    (folder / "end.png").unlink(missing_ok=True)


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--ends", action="store_true", help="photograph only the controls' ends")
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        help="photograph only explorer N (from 1) at these settings; a choice takes its name "
        "or number, and view=ROUND/UP turns a solid",
    )


def as_asked(page: Page, options: argparse.Namespace, folder: Path) -> bool:
    """Take the photographs that `--set` and `--ends` ask for, and say whether they asked for any."""
    for number, request in enumerate(options.set, 1):
        _moved(page, request, folder / f"set-{number}.png")
    if options.ends:
        _ends(page, folder)
    return bool(options.set or options.ends)
