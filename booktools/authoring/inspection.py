"""Find what is wrong with a built page: in its explorers' numbers, and in its layout."""

import json
import random
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from playwright.sync_api import Page

from booktools import pages
from booktools.site.executed import pictures
from mechlib.teaching.picture.model import Model, pieces, undefined
from mechlib.teaching.picture.solids.assembly import numbers

#: Both sides take the same steps, so they differ by rounding alone.
_TOLERANCE = 1e-7
_RANDOM_SETTINGS = 6

# Works the real inputs, then reports where they landed. JSON has no NaN, hence the replacer.
_SET = """(element, positions) => {
  const { view } = element.explorer;
  view.wake();
  element.querySelector(".mech-header button:last-child")?.click();
  element.querySelectorAll(".mech-controls :is([type=range], select)").forEach((input, i) => {
    if (positions[i] === null) return;
    if (input.options) input.selectedIndex = positions[i];
    else input.value = +input.min + positions[i] * (input.max - input.min);
    input.dispatchEvent(new Event("input", { bubbles: true }));
  });
  const named = (_, x) => (typeof x === "number" && !Number.isFinite(x) ? String(x) : x);
  return JSON.stringify([view.settings, view.frame], named).replace(/"(NaN|-?Infinity)"/g, "$1");
}"""

_LAYOUT = """() => {
  const found = [];
  const root = document.documentElement;
  if (root.scrollWidth > root.clientWidth) found.push("the page scrolls sideways");
  for (const error of document.querySelectorAll("mjx-merror, mjx-mtext[style*='red']"))
    found.push(`mathematics that does not parse: ${error.parentNode.textContent || error.title}`);
  for (const block of document.querySelectorAll("article .math"))
    if (!block.querySelector("mjx-container")) found.push(`not typeset: ${block.textContent}`);
  for (const element of document.querySelectorAll(":is(.explorer, .mech-turnable):not(.mech-alive)"))
    found.push("an explorer did not start");
  for (const slider of document.querySelectorAll(".mech-controls [type=range]"))
    if (slider.offsetWidth && slider.offsetWidth < 160) found.push("a slider is under 160 px long");
  return found;
}"""

_CRAMPED = """() => {
  const found = [];
  for (const panel of document.querySelectorAll(".mech-panel")) {
    const frame = panel.querySelector("svg").getBoundingClientRect();
    const texts = [...panel.querySelectorAll("text")]
      .map((text) => [text.textContent, text.getBoundingClientRect()]).filter(([, b]) => b.width);
    texts.forEach(([words, a], i) => {
      const out = Math.max(frame.left - a.left, a.right - frame.right, frame.top - a.top - 2,
        a.bottom - frame.bottom - 2);
      if (out > 1.5) found.push(`the label "${words}" is cut off`);
      for (const [other, b] of texts.slice(i + 1))
        if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2 &&
            Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 5)
          found.push(`the labels "${words}" and "${other}" overlap`);
    });
  }
  if (innerWidth > 1000)
    for (const block of document.querySelectorAll("article div.math"))
      if (block.scrollWidth > block.clientWidth + 2)
        found.push(`an equation is too wide under "${block.closest("section").id}"`);
  if (innerWidth > 1000)
    for (const code of document.querySelectorAll("div.cell > div.cell_input pre"))
      if (code.scrollWidth > code.clientWidth + 2)
        found.push(`a line is too long in the visible cell: ${code.textContent.slice(0, 40)}`);
  return [...new Set(found)];
}"""


def models(page: pages.Page, build: Path = pages.BUILD) -> list[Model]:
    """Python's model of each live picture on a page."""
    return [Model(picture.spec, picture.python) for picture in pictures(page, build)]


def _trials(controls: list[Mapping[str, Any]]) -> Iterator[list[float | None]]:
    """Positions to try: the defaults, each end and option alone, both corners, and at random."""
    ends = [range(len(c["options"])) if c["kind"] == "choice" else (0, 1) for c in controls]
    yield [None] * len(controls)
    if not controls:
        return
    for moved, positions in enumerate(ends):
        for position in positions:
            yield [position if i == moved else None for i in range(len(controls))]
    for corner in (0, -1):
        yield [positions[corner] for positions in ends]
    chance = random.Random(0)
    for _ in range(_RANDOM_SETTINGS):
        yield [chance.choice(end) if isinstance(end, range) else chance.random() for end in ends]


def _same(ours: Any, theirs: Any, size: float = 0.0) -> bool:
    a, b = np.array(ours, dtype=float), np.array(theirs, dtype=float)
    finite = np.isfinite(a)
    if a.shape != b.shape or (finite != np.isfinite(b)).any():
        return False
    return np.allclose(a[finite], b[finite], rtol=_TOLERANCE, atol=_TOLERANCE * size)


def differences(spec: Mapping[str, Any], ours: Any, theirs: Any) -> Iterator[str]:
    """Name the parts in which two frames differ."""
    if ours["message"] != theirs["message"]:
        yield "the message"
    for readout, a, b in zip(spec["readouts"], ours["readouts"], theirs["readouts"], strict=True):
        if not _same(a, b, 1e-4):
            yield f"readout {readout['label']!r} ({a} against {b})"
    panels = zip(spec["panels"], ours["panels"], theirs["panels"], strict=True)
    for number, (panel, a, b) in enumerate(panels, 1):
        if not _same(a["limits"], b["limits"]):
            yield f"the limits of panel {number}"
        spans = np.nan_to_num(np.abs(np.diff(a["limits"])[::2]))
        for shape, paths, others in zip(panel["shapes"], a["shapes"], b["shapes"], strict=True):
            if len(paths) != len(others) or not all(
                _same(path[axis::2], other[axis::2], spans[axis])
                for path, other in zip(paths, others, strict=True)
                for axis in (0, 1)
            ):
                yield f"{shape['origin']} of panel {number}"
        for piece, copies, twins in zip(pieces(panel), a["parts"], b["parts"], strict=True):
            size = np.ptp(panel["solid"]["hull"])
            if len(copies) != len(twins) or not all(
                _same(values, others, size)
                for copy, twin in zip(copies, twins, strict=True)
                for values, others in zip(numbers(copy), numbers(twin), strict=True)
            ):
                yield f"{piece['origin']} of panel {number}"


def explorer_problems(page: Page, twins: list[Model]) -> list[str]:
    """Work every explorer's inputs, and compare what it shows with Python's numbers."""
    elements = page.locator(".explorer, .mech-turnable").all()
    if len(elements) != len(twins):
        return [f"{len(elements)} explorers on the page, but {len(twins)} in the notebook"]
    problems: dict[str, str] = {}
    for element, model in zip(elements, twins, strict=True):
        spec = model.spec
        for positions in _trials(spec["controls"]):
            model.forms.clear()
            settings, frame = json.loads(element.evaluate(_SET, positions))
            found = [f"{part} is NaN or infinite" for part in undefined(spec, frame)]
            found += [
                f"{part} differs from Python's"
                for part in differences(spec, model.frame(settings), frame)
            ]
            stated = {c["label"]: v for c, v in zip(spec["controls"], settings, strict=True)}
            for problem in found:
                problems.setdefault(f"{spec['title']}: {problem}", f" at {stated}")
        element.evaluate(_SET, [None] * len(spec["controls"]))
    return [problem + where for problem, where in problems.items()]


def layout_problems(page: Page) -> list[str]:
    """Sideways scrolling, broken mathematics and dead explorers."""
    return list(page.evaluate(_LAYOUT))


def lost_anchors(page: pages.Page, built: Path) -> list[str]:
    """Anchors that the page has been published with, and that a link would no longer find."""
    listing = (pages.ROOT / "tests/book/released_anchors.txt").read_text(encoding="utf-8")
    released = {name: anchors for name, *anchors in map(str.split, listing.splitlines())}
    present = set(re.findall(r' id="([^"]+)"', built.read_text(encoding="utf-8")))
    lost = [anchor for anchor in released.get(page.name, []) if anchor not in present]
    return [f"#{anchor} is gone: give its new place under `formerly`" for anchor in lost]


def cramped(page: Page) -> list[str]:
    """Labels that collide or are cut off, and equations too wide for a desktop page.

    These depend on the machine's fonts, so they are advice to an author and not a test.
    """
    return list(page.evaluate(_CRAMPED))
