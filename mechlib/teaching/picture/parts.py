"""Machine parts and draughtsman's marks, assembled from the plain marks."""

from dataclasses import replace
from typing import Any, Unpack

import sympy as sp

from mechlib.teaching.picture.marks import (
    XY,
    Arrow,
    Circle,
    Curve,
    Group,
    Line,
    Mark,
    Point,
    Polygon,
    Style,
    polar,
    vector,
)


def _frame(start: XY, end: XY) -> tuple[sp.Matrix, sp.Matrix, sp.Matrix]:
    """The start, the vector to the end, and the unit vector to its left."""
    origin = vector(start)
    along = vector(end) - origin
    size = sp.Pow(along[0] ** 2 + along[1] ** 2 + 1e-30, sp.S.Half, evaluate=False)
    return origin, along, vector((-along[1] / size, along[0] / size))


def _bare(style: Style, **defaults: Unpack[Style]) -> Style:
    """The style of a part's pieces: no label, and no repeat, which belongs to the whole."""
    pieces: Style = {**defaults, **style}
    pieces.pop("label", None)
    pieces.pop("repeat", None)
    return pieces


class _Part(Mark):
    def _assemble(self, pieces: list[Mark], label_at: XY, side: str, style: Style) -> None:
        self.shapes = Group(pieces, repeat=style.get("repeat")).shapes
        self._label(label_at, style, side)


class Box(Polygon):
    """An upright rectangle, given its centre and `size` (width, height)."""

    def __init__(self, centre: XY, size: XY, **style: Unpack[Style]) -> None:
        (x, y), (dx, dy) = vector(centre), vector(size) / 2
        corners = [(x - dx, y - dy), (x + dx, y - dy), (x + dx, y + dy), (x - dx, y + dy)]
        tinted: Style = {"fill": 0.2, **style}
        super().__init__(*corners, **tinted)


class Spring(_Part):
    """A coil spring of the given `radius` between two points."""

    def __init__(
        self, start: XY, end: XY, *, radius: Any, coils: int = 8, **style: Unpack[Style]
    ) -> None:
        origin, along, left = _frame(start, end)
        u = sp.Dummy(real=True)
        wire = origin + along * (0.1 + 0.8 * u) + left * radius * sp.sin(2 * sp.pi * coils * u)
        pen = _bare(style, width=1.5)
        pieces = [
            Line(start, origin + 0.1 * along, **pen),
            Curve(wire, over=(u, 0, 1), steps=4 * coils, **pen),
            Line(origin + 0.9 * along, end, **pen),
        ]
        self._assemble(pieces, origin + along / 2 + left * radius, "above", style)


class Dashpot(_Part):
    """A pot of the given `length` and `radius` fixed at `start`, and a piston rod to `end`.

    The rod is `rod` long, so the piston moves with `end`.
    """

    def __init__(
        self, start: XY, end: XY, *, length: Any, radius: Any, rod: Any, **style: Unpack[Style]
    ) -> None:
        origin, _, left = _frame(start, end)
        forward, side = vector((left[1], -left[0])), left * radius
        mouth, piston = origin + forward * length, vector(end) - forward * rod
        pen = _bare(style, width=1.5)
        pieces: list[Mark] = [
            Line(mouth + side, origin + side, origin - side, mouth - side, **pen),
            Line(piston + 0.7 * side, piston - 0.7 * side, **_bare(style, width=4)),
            Line(piston, end, **pen),
        ]
        self._assemble(pieces, (origin + mouth) / 2 - side, "below", style)


class Wall(_Part):
    """A fixed surface, hatched on the right as one goes from `start` to `end`."""

    def __init__(self, start: XY, end: XY, *, hatches: int = 10, **style: Unpack[Style]) -> None:
        origin, along, _ = _frame(start, end)
        index, step = sp.Dummy(), along / hatches
        foot = origin + step * (index + 1)
        slant = vector((step[1] - step[0], -step[0] - step[1])) * 0.7
        shading: Style = {**_bare(style), "colour": "grey", "width": 1, "repeat": (index, hatches)}
        pieces: list[Mark] = [Line(foot, foot + slant, **shading), Line(start, end, **_bare(style))]
        self._assemble(pieces, origin + along / 2 + slant, "below", style)


class Wheel(_Part):
    """A wheel turned anticlockwise through `angle`, with spokes to show it turning."""

    def __init__(
        self, centre: XY, radius: Any, *, angle: Any = 0, spokes: int = 4, **style: Unpack[Style]
    ) -> None:
        index = sp.Dummy()
        tip = polar(radius, angle + 2 * sp.pi * index / spokes, centre)
        thin: Style = {**_bare(style), "width": 1, "repeat": (index, spokes)}
        pieces = [
            Circle(centre, radius, **_bare(style)),
            Line(centre, tip, **thin),
            Point(centre, **_bare(style, width=3)),
        ]
        self._assemble(pieces, polar(radius, sp.pi / 2, centre), "above", style)


class Dimension(_Part):
    """A double arrow that measures the distance between two points."""

    def __init__(self, start: XY, end: XY, label: str, /, **style: Unpack[Style]) -> None:
        middle = (vector(start) + vector(end)) / 2
        pieces: list[Mark] = [Arrow(middle, tip, **_bare(style, width=1)) for tip in (start, end)]
        self._assemble(pieces, middle, "above", {**style, "label": label})


class Angle(_Part):
    """An arc from the direction `start` to `end`, with an arrowhead: an angle, or a moment."""

    def __init__(
        self, centre: XY, radius: Any, start: Any, end: Any, **style: Unpack[Style]
    ) -> None:
        turn = sp.Dummy(real=True)
        arc = Curve(
            polar(radius, turn, centre), over=(turn, start, end), steps=40, **_bare(style, width=1)
        )
        arc.shapes = (replace(arc.shapes[0], kind="arrow"),)
        self._assemble([arc], polar(radius, (start + end) / 2, centre), "above", style)
