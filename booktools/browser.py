"""Open built pages in the Chromium found on PATH, with all outside requests refused."""

import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, Page, Route, sync_playwright

NO_CHROMIUM = "no Chromium on PATH: install it, or set CHROMIUM to its executable"
_OUTSIDE = re.compile(r"^(?!file:|data:|blob:|http://127\.0\.0\.1:)")
#: The first two load the address bar's own pages for each window, at over a second of processor
#: time. The list replaces Playwright's, so it repeats those that call home or hold up a page.
_UNWANTED = (
    *("WebUIOmniboxPopup", "WebUIOmniboxAimPopup"),
    *("AimEnabled", "LensOverlay", "MediaRouter", "NetworkTimeServiceQuerying"),
    *("OptimizationHints", "PreconnectToSearch", "HttpsUpgrades", "PaintHolding"),
    "DestroyProfileOnBrowserClose",
)
#: Jupyter Book declares this constant twice on every page, to no ill effect.
_HARMLESS = "THEBE_JS_URL"


_STARTED = "async () => { await window.MathJax?.startup?.promise; }"
_COMPLETE = """() => {
  for (const picture of document.querySelectorAll(".mech-alive")) picture.explorer.view.wake();
  for (const event of ["beforeprint", "afterprint"]) dispatchEvent(new Event(event));
}"""
_UNFOLD = """() => {
  for (const button of document.querySelectorAll(".solution.toggle-hidden .toggle-button")) button.click();
  for (const working of document.querySelectorAll(".mech-practice details")) working.open = true;
}"""


def unfold(page: Page) -> None:
    """Open every solution, and the working of every practice problem."""
    page.evaluate(_UNFOLD)


def find_chromium() -> str | None:
    names = [os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome", "chrome"]
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    path = find_chromium()
    if path is None:
        raise SystemExit(NO_CHROMIUM)
    with sync_playwright() as playwright:
        options = ["--disable-quic", f"--disable-features={','.join(_UNWANTED)}"]
        yield playwright.chromium.launch(executable_path=path, args=options)


@dataclass
class Tab:
    """An open page, and what has gone wrong in it: script errors and requests."""

    page: Page
    problems: list[str]


@contextmanager
def tab(
    browser: Browser,
    target: Path | str,
    width: int = 1280,
    patience: int = 120,
    whole: bool = False,
    **options: Any,
) -> Iterator[Tab]:
    """Open a file or a local address, and wait, up to `patience` seconds, for it to load.

    A page typesets and draws only what is near the screen. With `whole`, it is made to do it all.
    """
    with browser.new_context(viewport={"width": width, "height": 800}, **options) as context:
        page, problems = context.new_page(), list[str]()

        def refuse(route: Route) -> None:
            problems.append(f"outside request: {route.request.url}")
            route.abort()

        def note(error: Exception) -> None:
            if _HARMLESS not in str(error):
                problems.append(f"script error: {error}")

        context.route(_OUTSIDE, refuse)
        page.on("pageerror", note)
        if isinstance(target, Path):
            page.on("requestfailed", lambda request: problems.append(f"failed: {request.url}"))
        page.set_default_timeout(1000 * patience)
        page.goto(target.as_uri() if isinstance(target, Path) else target)
        if options.get("java_script_enabled", True):
            page.evaluate(_STARTED)
            if whole:
                page.evaluate(_COMPLETE)
        yield Tab(page, problems)
