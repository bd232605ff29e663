"""How long each page blocks the browser as it loads, against a page that typeset itself whole."""

import io
import statistics
import subprocess
import tarfile
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser

from booktools.bench.rows import Row, chosen_pages
from booktools.browser import chromium, tab
from booktools.pages import BUILD, ROOT, Page
from booktools.site import building

#: The yardstick is the longest chapter of the first release.
_RELEASE, _YARDSTICK = "3f03eb8", Page("poncelet/centrifugal-governor")
_LOADS = 3

# Whatever each task takes beyond 50 ms, until a second has passed with no such task.
_BLOCKING = """() => new Promise((done) => {
  let total = 0, timer = setTimeout(() => done(total), 1000);
  new PerformanceObserver((tasks) => {
    for (const { duration } of tasks.getEntries()) total += duration - 50;
    clearTimeout(timer);
    timer = setTimeout(() => done(total), 1000);
  }).observe({ type: "longtask", buffered: true });
})"""


def _yardstick() -> Path:
    """That page, from a build of its release, which is kept for the next run."""
    project = BUILD / _RELEASE
    if not (page := _YARDSTICK.html(project / "_build")).exists():
        archive = subprocess.check_output(["git", "archive", _RELEASE], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(project, filter="data")
        building.build(project, PYTHONPATH=str(project))
    return page


def _blocking(browser: Browser, page: Path) -> float:
    with tab(browser, page) as opened:
        return float(opened.page.evaluate(_BLOCKING))


def loading() -> Iterator[Row]:
    """Each page's blocking time, against the first release's centrifugal-governor."""
    yardstick = _yardstick()
    with chromium() as browser:
        before = statistics.median(_blocking(browser, yardstick) for _ in range(3 * _LOADS))
        yield f"{_YARDSTICK.slug} at {_RELEASE}", f"{before:.0f} ms", True
        for page in chosen_pages():
            now = statistics.median(_blocking(browser, page.html()) for _ in range(_LOADS))
            yield page.name, f"{now:.0f} ms, {now / before:.2f} of it", now <= before / 2
