"""The panels of a picture: a scene for the machine, a plot for its graph."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

import sympy as sp

from mechlib.teaching._output import legible
from mechlib.teaching.picture.marks import Mark, Shape, flatten
from mechlib.teaching.picture.program import Program
from mechlib.teaching.picture.style import DASHES, HATCHES, SERIES, SIDES
from mechlib.units import to_si


@dataclass(frozen=True)
class Axis:
    """An axis of a `Plot`. Marks are in SI; `low`, `high` and `ticks` are in the axis's `unit`.

    Limits should be numbers, so that the axis holds still; if the range forbids that, give an
    expression through `round_up`. `ticks` lists values, or maps them to words.
    """

    label: str
    low: Any
    high: Any
    _: KW_ONLY
    unit: str = ""
    log: bool = False
    ticks: Sequence[float] | Mapping[float, str] | None = None

    def __post_init__(self) -> None:
        low, high = sp.sympify(self.low), sp.sympify(self.high)
        if low.is_number and high.is_number and (low >= high or (self.log and low <= 0)):
            raise ValueError(f"axis {self.label!r}: {low} to {high} is not a range it can show")

    def _spec(self) -> dict[str, Any]:
        words = self.ticks if isinstance(self.ticks, Mapping) else {}
        ticks = [
            [float(tick), words.get(tick, f"{float(tick):g}".replace("-", "−"))]
            for tick in ([] if self.ticks is None else self.ticks)
        ]
        return {
            "title": f"{self.label} ({self.unit})" if self.unit else self.label,
            "log": self.log,
            "ticks": None if self.ticks is None else ticks,
        }


def shape_formulas(
    shape: Shape, program: Program, scope: Sequence[sp.Symbol], scales: tuple[float, float] = (1, 1)
) -> dict[str, Any]:
    """What a `Model` needs to work out a shape's paths."""
    repeats, inner = program.counts(shape.repeats, scope)
    coordinates = [
        part if scale == 1 else sp.Mul(1 / scale, part, evaluate=False)
        for point in shape.points
        for part, scale in zip(point, scales, strict=True)
    ]
    return {
        "repeats": repeats,
        "span": program.formula(shape.span[1:], inner) if shape.span else None,
        "steps": shape.steps,
        "formula": program.formula([shape.when, *coordinates], [*inner, *(shape.span or ())[:1]]),
    }


def _shape_spec(
    shape: Shape, program: Program, scope: Sequence[sp.Symbol], scales: tuple[float, float]
) -> dict[str, Any]:
    style, kind = shape.style, shape.kind
    return {
        "kind": kind,
        **shape_formulas(shape, program, scope, scales),
        **({"moves": shape.moves} if kind == "handle" else {}),
        "colour": style.get("colour", "ink"),
        "dash": DASHES[style.get("dash", "solid")],
        "width": style.get("width", {"dots": 4, "area": 0}.get(kind, 2)),
        "fill": style.get("fill", 0.25 if kind == "area" else None),
        "hatch": HATCHES[shape.hatch],
        "text": legible(style.get("label", "")) if kind == "text" or shape.listed else "",
        "side": SIDES[style.get("side", "above")],
    }


class Panel:
    """What scenes and plots share."""

    def __init__(self, marks: Sequence[Any], title: str, wide: bool, height: int | None) -> None:
        self._marks: list[Mark] = list(flatten(marks))
        self._layout = {"title": title, "wide": wide, "height": height}
        self._limits: Sequence[Any] = ()
        self._axes: list[dict[str, Any]] | None = None
        self._scales = (1.0, 1.0)

    def _restyled(self, shapes: list[Shape]) -> Iterator[Shape]:
        return (replace(shape, listed=False) for shape in shapes)

    def _spec(self, program: Program, scope: Sequence[sp.Symbol]) -> dict[str, Any]:
        shapes = [
            _shape_spec(shape, program, scope, self._scales)
            | {"origin": f"mark {number} ({type(mark).__name__})"}
            for number, mark in enumerate(self._marks, 1)
            for shape in self._restyled(list(mark.shapes))
        ]
        limits = program.formula(self._limits, scope)
        return {**self._layout, "axes": self._axes, "limits": limits, "shapes": shapes}


class Scene(Panel):
    """A drawing at equal scale in both directions, showing the ranges `x` and `y`.

    Later marks cover earlier ones. A `wide` panel takes a row to itself, and `height` caps its
    height in pixels.
    """

    def __init__(
        self,
        *marks: Any,
        x: tuple[Any, Any],
        y: tuple[Any, Any],
        title: str = "",
        wide: bool = False,
        height: int = 320,
    ) -> None:
        super().__init__(marks, title, wide, height)
        self._limits = [*x, *y]


class Plot(Panel):
    """A graph. Its labelled curves make the legend, and each gets its own colour and dash.

    Labelled areas after the first are hatched.

    A `wide` panel takes a row to itself, and `height` is in pixels.
    """

    def __init__(
        self, *marks: Any, x: Axis, y: Axis, title: str = "", wide: bool = False, height: int = 250
    ) -> None:
        super().__init__(marks, title, wide, height)
        self._limits = [x.low, x.high, y.low, y.high]
        self._axes = [x._spec(), y._spec()]
        self._scales = (float(to_si(1, x.unit)), float(to_si(1, y.unit)))
        self._series: list[Shape] = []
        self._areas = 0

    def _spec(self, program: Program, scope: Sequence[sp.Symbol]) -> dict[str, Any]:
        self._series, self._areas = [], 0
        return super()._spec(program, scope)

    def _restyled(self, shapes: list[Shape]) -> Iterator[Shape]:
        for shape in shapes:
            if not shape.listed:
                yield shape
            elif shape.kind != "text":
                yield self._as_series(shape)

    def _as_series(self, shape: Shape) -> Shape:
        colour = SERIES[len(self._series) % len(SERIES)]
        shape = replace(shape, style={"colour": colour, **shape.style})
        if shape.kind == "area" and shape.style.get("label"):
            self._areas += 1
            return replace(shape, hatch=(self._areas - 1) % len(HATCHES))
        if shape.kind != "line" or not shape.style.get("label"):
            return shape
        width = shape.style.get("width", 2)
        taken = [s.style["dash"] for s in self._series if abs(s.style.get("width", 2) - width) < 1]
        dash = shape.style.get("dash") or next((d for d in DASHES if d not in taken), "solid")
        if dash in taken:
            raise ValueError(
                f"only colour tells the curve {shape.style['label']!r} from another: "
                "give it its own dash, or a width that differs by 1 or more"
            )
        self._series.append(replace(shape, style={**shape.style, "dash": dash}))
        return self._series[-1]
