"""Draw one frame with matplotlib, as SVG that takes its colours from the page's theme."""

import io
import re
import warnings
from collections.abc import Mapping
from html import escape
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator
from matplotlib.transforms import offset_copy

from mechlib._inputs import Array
from mechlib.teaching._output import SUBSCRIPT, lowered
from mechlib.teaching.picture.solids.still import solid_svg
from mechlib.teaching.picture.style import COLOURS, METRICS, PAPER

Spec = Mapping[str, Any]

_HALF, _WIDE, _WIDE_SOLID = 350, 520, 660
_DPI = 72  # so that matplotlib's points are the page's pixels
_LOWERED = r'<tspan dy="0.3em" font-size="80%">\1</tspan><tspan dy="-0.24em">&#8203;</tspan>'
_INK, _GREY = COLOURS["ink"][0], COLOURS["grey"][0]
_RC: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "mechlib",
    "font.size": METRICS["font"],
    "hatch.linewidth": 0.7,
    "text.parse_math": False,
    "axes.labelcolor": _INK,
    "axes.edgecolor": _GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "lines.solid_capstyle": "round",
    **{f"{axis}tick.color": _GREY for axis in "xy"},
    **{f"{axis}tick.labelsize": 11 for axis in "xy"},
    **{f"{axis}tick.major.size": 0 for axis in "xy"},
}


def _arrow(axes: Axes, points: Array, width: float, colour: str) -> Array:
    """Draw the head, and return the shaft cut short where the head begins."""
    pixels = axes.transData.transform(points)
    reach = np.hypot(*(pixels - pixels[-1]).T)
    size = min(6 + 2 * width, reach.max())
    if size < 0.5:
        return points
    last = np.flatnonzero(reach >= size)[-1]
    back = (pixels[last] - pixels[-1]) / reach[last] * size
    base, wing = pixels[-1] + back, 0.38 * np.array([-back[1], back[0]])
    to_data = axes.transData.inverted().transform
    axes.fill(*to_data(np.array([pixels[-1], base + wing, base - wing])).T, color=colour, lw=0)
    return np.asarray(to_data(np.vstack([pixels[: last + 1], base])))


def _label(axes: Axes, shape: Spec, at: Array) -> None:
    right, up = shape["side"]
    gap = 4 if right and up else 6
    axes.text(
        at[0],
        at[1],
        shape["text"],
        color=COLOURS[shape["colour"]][0],
        ha=("right", "center", "left")[right + 1],
        va=("top", "center", "bottom")[up + 1],
        transform=offset_copy(
            axes.transData, axes.get_figure(root=True), right * gap, up * gap, "points"
        ),
        zorder=5,
    )


def _draw(axes: Axes, shape: Spec, points: Array) -> None:
    kind, width, colour = shape["kind"], shape["width"], COLOURS[shape["colour"]][0]
    if kind == "handle":
        return
    if kind == "text":
        _label(axes, shape, points[0])
        return
    if kind == "dots":
        axes.plot(*points.T, "o", color=colour, ms=2 * width, mew=0, zorder=1)
        return
    if kind == "arrow":
        points = _arrow(axes, points, width, colour)
    if kind == "area":
        points = np.vstack([points[::2], points[::-2]])
    if kind == "polygon":
        points = np.vstack([points, points[0]])
    if shape["fill"] is not None and kind in ("area", "polygon"):
        if kind == "polygon":
            axes.fill(*points.T, color=PAPER[0], lw=0)
        axes.fill(*points.T, color=colour, alpha=shape["fill"], lw=0)
        if shape["hatch"][0]:
            axes.fill(*points.T, fill=False, hatch=shape["hatch"][0], edgecolor=colour, lw=0)
    dash = (0, tuple(shape["dash"])) if shape["dash"] and width else "-"
    axes.plot(*points.T, color=colour, lw=width, ls=dash, zorder=1)


def _axes(panel: Spec, limits: list[float], width: float) -> Axes:
    x0, x1, y0, y1 = limits
    height = panel["height"]
    if panel["axes"] is None:
        scale = min(width / (x1 - x0), height / (y1 - y0))
        height, used = scale * (y1 - y0), scale * (x1 - x0) / width
        box = ((1 - used) / 2, 0, used, 1)
    else:
        left, right, top, bottom = METRICS["margins"]
        box = (
            left / width,
            bottom / height,
            1 - (left + right) / width,
            1 - (top + bottom) / height,
        )
    axes = Figure(figsize=(width / _DPI, height / _DPI), dpi=_DPI, frameon=False).add_axes(box)
    axes.patch.set_visible(False)
    if panel["axes"] is None:
        axes.set_axis_off()
    for name, axis, spec in zip("xy", (axes.xaxis, axes.yaxis), panel["axes"] or (), strict=False):
        axes.set(
            **{f"{name}scale": "log" if spec["log"] else "linear", f"{name}label": spec["title"]}
        )
        axis.set_major_locator(LogLocator() if spec["log"] else MaxNLocator(6, steps=[1, 2, 5, 10]))
        axis.set_minor_locator(NullLocator())
        axis.set_major_formatter(FuncFormatter(lambda v, _: f"{round(v, 12):g}".replace("-", "−")))
        if spec["ticks"] is not None:
            axis.set_ticks([tick for tick, _ in spec["ticks"]], [text for _, text in spec["ticks"]])
        axis.grid(True, color=_GREY, alpha=0.2, lw=1)
    axes.set(xlim=(x0, x1), ylim=(y0, y1))
    return axes


def _svg(panel: Spec, drawn: Spec, width: int) -> str:
    with mpl.rc_context(_RC), warnings.catch_warnings():
        # The browser sets the text in its own fonts, so matplotlib's may lack a glyph.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        axes = _axes(panel, drawn["limits"], width)
        for shape, paths in zip(panel["shapes"], drawn["shapes"], strict=True):
            for path in paths:
                if np.isfinite(path).all():
                    _draw(axes, shape, np.reshape(path, (-1, 2)))
        output = io.StringIO()
        FigureCanvasSVG(axes.get_figure(root=True)).print_svg(output)
    svg = output.getvalue()
    svg = re.sub(
        r"<metadata>.*?</metadata>|<style.*?</style>", "", svg[svg.index("<svg") :], flags=re.S
    )
    svg = re.sub(r'width="[^"]*" height="[^"]*"', 'aria-hidden="true" width="100%"', svg, count=1)
    return re.sub(r"<[^>]+>", lambda tag: _themed(tag[0]), re.sub(r">\s+<", "><", svg))


def _themed(tag: str) -> str:
    """Shorten a tag, and let the page choose its colours and font."""
    tag = re.sub(r'(?<=<g) id="[^"]*"|; font-family: [^;"]*', "", re.sub(r"\s+", " ", tag))
    tag = re.sub(r"font: (\S+px) [^;\"]*", r"font-size: \1", re.sub(r"(\.\d\d)\d+", r"\1", tag))
    for name, (light, _) in {**COLOURS, "paper": PAPER}.items():
        tag = tag.replace(light, f"var(--mech-{name}, {light})")
    return tag


def still(spec: Spec, frame: Spec) -> str:
    """Every panel of a frame, with its title and legend, as HTML."""
    panels = []
    for panel, drawn in zip(spec["panels"], frame["panels"], strict=True):
        wide, drawing = (_WIDE_SOLID, solid_svg) if "solid" in panel else (_WIDE, _svg)
        width = wide if panel["wide"] else _HALF
        title = f'<div class="mech-panel-title">{lowered(panel["title"])}</div>' * bool(
            panel["title"]
        )
        panels.append(
            f'<div class="mech-panel{" mech-wide" * panel["wide"]}">{title}'
            f'<div style="max-width:{width * 1.1:.0f}px;margin:auto">'
            f"{SUBSCRIPT.sub(_LOWERED, drawing(panel, drawn, width))}</div>{panel['legend']}</div>"
        )
    return (
        f'<div class="mech-panels" role="img" aria-label="{escape(spec["description"])}">'
        f"{''.join(panels)}</div>"
    )
