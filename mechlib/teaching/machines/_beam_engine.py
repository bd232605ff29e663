"""A beam engine with Watt's parallel motion, laid out as `mechlib.linkages.beam_engine` is."""

from typing import Any

import sympy as sp

from mechlib.teaching import draw, solid
from mechlib.teaching.picture.solids.pieces import Part

_CRANK, _LINK, _PISTON_ROD, _RIM, _CAST_IRON = 0.5, 0.8, 1.35, 1.5, 7200
#: The top of the masonry, below the shaft.
_BED = -0.72
_CYLINDER = [
    *((0, -0.66), (0.37, -0.66), (0.37, -0.59), (0.32, -0.59), (0.32, 0.59), (0.37, 0.59)),
    *((0.37, 0.66), (0.045, 0.66), (0.045, 0.59), (0.27, 0.59), (0.27, -0.59), (0, -0.59)),
]


def _pin(at: Any, back: float, front: float, radius: float = 0.035) -> Part:
    return solid.Shaft((0, 0, back), (0, 0, front), radius, at=at, material="steel")


def _beam(half: Any) -> list[Part]:
    """The beam about its pivot: a fish-bellied plate with a rib, and bosses for its pins."""
    along, each = sp.Dummy(real=True), sp.Dummy()
    edges = [
        draw.Curve(
            (way * half * along, way * (0.27 - 0.18 * along**2)), over=(along, -1, 1), steps=16
        )
        for way in (1, -1)
    ]
    return [
        solid.Extruded(edges, 0.08),
        solid.Block((0, 0), (2 * half, 0.06, 0.13)),
        solid.Shaft((0, 0, -0.11), (0, 0, 0.11), 0.17),
        solid.Shaft(
            (0, 0, -0.075), (0, 0, 0.075), 0.11, at=(half * (2 * each - 1), 0), repeat=(each, 2)
        ),
        _pin((0, 0), -0.36, 0.36, 0.07),
        _pin((half, 0), -0.09, 0.2, 0.045),
        _pin((-half, 0), -0.17, 0.17),
        _pin((-half / 2, 0), -0.17, 0.17),
    ]


def _parallel_motion(end: Any, head: Any, anchor: Any) -> Part:
    """The parallelogram that hangs from the beam, and its radius rod. The pivot is the origin."""
    corner, each = head - end / 2, sp.Dummy()
    bars = [(end, head, 0.115), (end / 2, corner, 0.115), (head, corner, 0.18)]
    return solid.Body(
        [
            solid.Link(
                a, b, radius=0.055, thickness=0.05, at=(0, 0, z * (2 * each - 1)), repeat=(each, 2)
            )
            for a, b, z in bars
        ],
        solid.Link(
            anchor, corner, radius=0.055, thickness=0.05, at=(0, 0, -0.28), material="purple"
        ),
        _pin(head, -0.23, 0.23),
        _pin(corner, -0.32, 0.23),
        _pin(anchor, -0.5, -0.245),
        material="brass",
    )


def _frame(pivot: Any, anchor: Any, barrel: Any) -> list[Part]:
    """The column, the radius rod's post, the cylinder, the bearings and the masonry."""
    top, each = pivot[1] - 0.55, sp.Dummy()
    column = [(0, _BED), (0.36, _BED), (0.36, _BED + 0.14), (0.24, _BED + 0.26)]
    column += [(0.17, top - 0.2), (0.28, top - 0.06), (0.28, top), (0, top)]
    pier, foot = -0.33 - 1.22 * each, barrel[1] - 0.66
    middle, long = (barrel[0] + 0.05) / 2, 1.35 - barrel[0]
    return [
        solid.Turned(column, at=(pivot[0], 0), axis="y", material="green"),
        solid.Block((pivot[0], top + 0.05), (0.72, 0.1, 0.76), material="green"),
        solid.Bearing(
            0.07, height=0.45, width=0.14, at=(*pivot, 0.5 * each - 0.25), repeat=(each, 2)
        ),
        solid.Bar(
            (anchor[0], _BED, -0.5),
            (anchor[0], anchor[1] + 0.1, -0.5),
            (0.12, 0.16),
            material="iron",
        ),
        solid.Cut(solid.Turned(_CYLINDER, at=barrel, axis="y", material="green")),
        solid.Block((barrel[0], (foot + _BED) / 2), (0.8, foot - _BED, 0.8), material="iron"),
        solid.Bearing(0.09, height=-_BED, width=0.2, at=(0, 0, pier), repeat=(each, 2)),
        solid.Block((middle, _BED - 0.5, -0.05), (long, 1, 1.2), material="stone"),
        solid.Block((0, _BED - 0.5, -1.6), (1.1, 1, 0.5), material="stone"),
        solid.Block((middle + 0.45, _BED - 1.05, -0.65), (long + 1.1, 0.1, 2.6), material="stone"),
    ]


def beam_engine(
    angle: Any,
    *,
    rod: Any = 2.5,
    beam: Any = 2,
    rim_mass: Any = 2000,
    grip: sp.Symbol | None = None,
    labels: bool = True,
) -> list[Any]:
    """An engine whose crank, of 0.5 m, has turned clockwise through `angle` (rad) from the top.

    The shaft is at the origin. The `rod` (2.2 m or more) and each arm of the `beam` (1.5 m or more)
    are in m, and the piston's link is 0.8 m long. The cast-iron rim, of radius 1.5 m, is drawn to
    scale for `rim_mass` (kg). Dragging the crank pin moves the slider of `grip`.
    """
    offset = sp.sqrt(beam**2 - _CRANK**2)
    pivot, pin = draw.vector((-offset, rod)), draw.polar(_CRANK, sp.pi / 2 - angle)
    x, y = pin - pivot
    square = x**2 + y**2
    tilt = sp.atan(y / x) + sp.acos((beam**2 + square - rod**2) / (2 * beam * sp.sqrt(square)))
    # From the pivot: the beam's far end, the piston rod's head, and the radius rod's fixed pin.
    end, line = -draw.polar(beam, tilt), -(beam + offset) / 2
    head = draw.vector((line, end[1] - sp.sqrt(_LINK**2 - (line - end[0]) ** 2)))
    anchor = draw.vector((line, -_LINK))
    barrel = pivot + anchor - draw.vector((0, _PISTON_ROD))
    thick = sp.sqrt(rim_mass / (2 * sp.pi * _RIM * _CAST_IRON))
    names = [
        solid.Label(pivot - 0.4 * end, "beam", reach=34),
        solid.Label((*(pin + 3 * (pivot - end)) / 4, 0.17), "connecting rod", side="right"),
        solid.Label((*pin / 2, 0.06), "crank", side="below", reach=96),
        solid.Label((1.06, 1.06, -1), "flywheel", side="right"),
        solid.Label((*pivot + (head + end) / 2, 0.14), "link", side="left"),
        solid.Label((*pivot + head / 2, 0.14), "parallel motion", reach=64),
        solid.Label(
            (*pivot + (anchor + 2 * head - end) / 3, -0.25), "radius rod", side="below", reach=84
        ),
        solid.Label(pivot + head - draw.vector((0.2, _PISTON_ROD)), "piston", side="left"),
    ]
    parts: list[Any] = [
        solid.Body(_beam(beam), at=pivot, turn=tilt, material="iron"),
        solid.Link(
            pin, pivot - end, radius=(0.1, 0.08), thickness=0.08, at=(0, 0, 0.13), material="blue"
        ),
        solid.Body(
            solid.Link((0, 0), (0, _CRANK), radius=(0.18, 0.12), thickness=0.12, material="orange"),
            _pin((0, _CRANK), -0.07, 0.2, 0.055),
            _pin((0, 0), -1.75, 0.075, 0.09),
            solid.SpokedWheel(_RIM, rim=(thick, thick), hub=(0.2, 0.3), at=(0, 0, -1)),
            turn=-angle,
        ),
        solid.Body(_parallel_motion(end, head, anchor), at=pivot),
        solid.Body(
            _pin((0, 0), -0.08, 0.08, 0.07),
            solid.Shaft((0, 0), (0, -_PISTON_ROD), 0.04, material="steel"),
            solid.Shaft((0, 0.06 - _PISTON_ROD), (0, -0.06 - _PISTON_ROD), 0.267, material="brass"),
            at=pivot + head,
        ),
        _frame(pivot, pivot + anchor, barrel),
        names * labels,
    ]
    if grip is not None:
        parts.append(solid.Handle((*pin, 0.2), grip))
    return parts
