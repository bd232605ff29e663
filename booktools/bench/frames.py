"""How fast a picture answers its controls, on the site and in JupyterLab."""

import statistics
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from playwright.sync_api import Locator

from booktools.bench.live import jupyterlab
from booktools.bench.rows import Row, chosen_pages
from booktools.browser import chromium, tab

# Moves a slider at a random moment in the frame cycle, and stops the clock once the drawing has
# changed and the browser has painted the next frame.
_LATENCY = """async (slider, [picture, moves]) => {
  const times = [];
  const wait = (ms) => new Promise((done) => setTimeout(done, ms));
  for (let i = 0; i < moves; i++) {
    await wait((slider.matches("input, canvas") ? 5 : 150) + 17 * Math.random());
    const native = slider.matches("input, canvas");
    const changed = native || new Promise((done) => {
      const observer = new MutationObserver(() => {
        if (!picture.querySelector("img, svg")) return;
        observer.disconnect();
        done();
      });
      observer.observe(picture, { subtree: true, childList: true, attributeFilter: ["d", "src"] });
    });
    const began = performance.now();
    if (slider.matches("input")) {
      slider.value = +slider.min + ((i * 0.618) % 1) * (slider.max - slider.min);
      slider.dispatchEvent(new Event("input", { bubbles: true }));
    } else {
      slider.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }));
    }
    await changed;
    await new Promise((done) => requestAnimationFrame(() => {
      const channel = new MessageChannel();
      channel.port1.onmessage = done;
      channel.port2.postMessage(0);
    }));
    times.push(performance.now() - began);
  }
  return times;
}"""

#: The most milliseconds from input to frame, at the median.
_FRAME = {"flat": 16, "solid": 25}

# A decaying wave with its envelope and, if GRAPHS is 2, its phase portrait, drawn both ways.
_RACE = [
    """\
import ipywidgets, matplotlib.pyplot as plt, numpy as np, sympy as sp
from mechlib.teaching import Explorer, Slider, draw
t, a = sp.symbols("t a", positive=True)
x = sp.exp(-a * t) * sp.cos(6 * t)
graphs = [("time", (0, 6), "x", (-1, 1), [(t, x), (t, sp.exp(-a * t)), (t, -sp.exp(-a * t))]),
          ("x", (-1, 1), "velocity", (-6, 6), [(x, x.diff(t))])][:GRAPHS]
Explorer("Decay", *[draw.Plot([draw.Curve(curve, over=(t, 0, 6), steps=400) for curve in curves],
                              x=draw.Axis(across, *xs), y=draw.Axis(up, *ys))
                    for across, xs, up, ys, curves in graphs],
         controls=[Slider(a, "a", 0, 2, 0.1, step=0.01)], description="A decaying wave.")""",
    """\
times, points = np.linspace(0, 6, 401), [sp.lambdify((t, a), graph[-1]) for graph in graphs]
@ipywidgets.interact(a=ipywidgets.FloatSlider(0.1, min=0, max=2, step=0.01))
def redraw(a):
    _, row = plt.subplots(1, len(graphs), figsize=(7, 2.5), squeeze=False)
    for axes, curves, (across, xs, up, ys, _) in zip(row[0], points, graphs):
        for curve in curves(times, a):
            axes.plot(*curve)
        axes.set(xlabel=across, xlim=xs, ylabel=up, ylim=ys)
    plt.show()""",
]


def _latency(slider: Locator, picture: Locator, moves: int) -> tuple[float, float]:
    """The median and the 95th percentile, in milliseconds."""
    times = slider.evaluate(_LATENCY, [picture.element_handle(), moves])
    return statistics.median(times), statistics.quantiles(times, n=20, method="inclusive")[-1]


def _slowest(explorer: Locator) -> tuple[str, tuple[float, float]]:
    """Of an explorer's sliders and the turning of its solids, the one with the greatest median."""
    explorer.scroll_into_view_if_needed()
    explorer.page.wait_for_timeout(500)  # a solid is first drawn when it comes into sight
    found = {}
    for control in explorer.locator("input[type=range], canvas").all():
        slider = control.get_attribute("type") == "range"
        name = str(control.get_attribute("aria-label")) if slider else "turning the view"
        found[name] = _latency(control, explorer, 41)
        explorer.evaluate("e => e.querySelector('.mech-header button:last-child')?.click()")
    return max(found.items(), key=lambda pair: pair[1], default=("", (0, 0)))


def site() -> Iterator[Row]:
    """Each explorer's slowest slider or turn of the view, from input to frame."""
    with chromium() as browser:
        for page in chosen_pages():
            with tab(browser, page.html()) as opened:
                pictures = opened.page.locator(".explorer, .mech-turnable").all()
                for number, explorer in enumerate(pictures, 1):
                    label, (median, worst) = _slowest(explorer)
                    kind = "solid" if explorer.locator(".mech-solid").count() else "flat"
                    figures = f"{kind}: {median:.1f} ms; 95th percentile {worst:.1f} ms"
                    if label:
                        yield f"{page.slug} {number}: {label}", figures, median <= _FRAME[kind]


def _race(graphs: int) -> tuple[float, float]:
    cells = [nbformat.v4.new_code_cell(cell.replace("GRAPHS", str(graphs))) for cell in _RACE]
    notebook = nbformat.v4.new_notebook(cells=cells)
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    with TemporaryDirectory() as folder, chromium() as browser:
        nbformat.write(notebook, Path(folder, "race.ipynb"))
        with jupyterlab(browser, Path(folder)) as opened:
            opened.run("race.ipynb")
            sliders = opened.page.locator(".noUi-handle")
            opened.page.locator(".widget-output img").wait_for()
            medians = []
            for number, name in enumerate((".mech-live", ".widget-output")):
                opened.page.locator(name).scroll_into_view_if_needed()
                medians.append(_latency(sliders.nth(number), opened.page.locator(name), 81)[0])
            return medians[0], medians[1]


def lab() -> Iterator[Row]:
    """An explorer against `interact` with matplotlib, in the same JupyterLab notebook."""
    for graphs, name in ((1, "one graph"), (2, "two graphs")):
        ours, theirs = _race(graphs)
        figures = f"{ours:.1f} ms against {theirs:.0f} ms: {theirs / ours:.1f} times faster"
        yield name, figures, theirs >= 10 * ours
