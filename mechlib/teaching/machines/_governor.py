"""A flyball governor on its stand, with the lever by which it works a throttle valve."""

import math
from functools import cache
from typing import Any

import sympy as sp

from mechlib.teaching import draw, solid
from mechlib.teaching.picture.solids.pieces import Part

_CAST_IRON, _SPINDLE = 7200, 0.018
#: The lever's two arms, and how far its groove lies below the sleeve's pins.
_FORK, _TAIL, _GROOVE = 0.6, 0.33, 0.07
#: Heights on the stand, from the lever's fulcrum.
_BRACKET, _DRIVE, _PIPE, _FLOOR = -0.24, -0.37, -0.38, -0.58
#: The angles of the arms at their stops: 25° and 50°.
_STOPS = (0.4363323129985824, 0.8726646259971648)
_SLEEVE = [
    *((0.019, 0.03), (0.032, 0.03), (0.032, -0.04), (0.062, -0.04), (0.062, -0.056)),
    *((0.032, -0.056), (0.032, -0.084), (0.062, -0.084), (0.062, -0.1), (0.019, -0.1)),
]
_LOAD = [
    *((0.019, 0.03), (0.033, 0.03), (0.04, 0.08), (0.06, 0.15), (0.085, 0.22), (0.093, 0.25)),
    *((0.095, 0.275), (0.092, 0.3), (0.083, 0.325), (0.068, 0.345), (0.047, 0.357), (0.019, 0.36)),
]
_PEDESTAL = [(0.018, 0.1), (0.045, 0.1), (0.045, 0.04), (0.14, 0.02), (0.14, 0), (0.018, 0)]
_STEAM_PIPE = [
    *((0.095, -0.27), (0.145, -0.27), (0.145, -0.24), (0.112, -0.24)),
    *((0.112, 0.24), (0.145, 0.24), (0.145, 0.27), (0.095, 0.27)),
]


@cache
def _bevel_wheel() -> Part:
    return solid.ToothedWheel(16, 0.09, 0.04, cone=math.pi / 4)


def _stand(turn: Any, labels: bool) -> list[Any]:
    """The frame, and the pulley and bevel wheels that turn the spindle."""
    side, floor = sp.Dummy(), _FLOOR
    bight = solid.Path(
        (-0.39, _DRIVE + 0.114 * sp.cos(side), 0.114 * sp.sin(side)),
        over=(side, 0, sp.pi),
        steps=14,
    )
    belt = [(-0.39, _DRIVE + 0.114, -0.42), bight, (-0.39, _DRIVE - 0.114, -0.42)]
    bevel, apex, mate = _bevel_wheel(), (0, _DRIVE), solid.meshed(-turn, 16, 16)
    return [
        solid.Block((0.35, floor - 0.025), (2.1, 0.05, 0.44), material="stone"),
        solid.Shaft((0, floor), (0, floor + 0.06), 0.05, bore=_SPINDLE, material="iron"),
        solid.Block((_FORK, floor / 2 + 0.02, -0.045), (0.07, 0.04 - floor, 0.06), material="iron"),
        solid.Block((0.31, _BRACKET, -0.015), (0.56, 0.04, 0.08), material="iron"),
        solid.Shaft(
            (0, _BRACKET - 0.035), (0, _BRACKET + 0.035), 0.045, bore=_SPINDLE, material="iron"
        ),
        solid.Body(bevel, at=apex, axis="-y", across="-x", turn=-turn, material="brass"),
        solid.Body(bevel, at=apex, axis="-x", across="-y", turn=mate, material="iron"),
        solid.Shaft((-0.08, _DRIVE), (-0.62, _DRIVE), 0.016),
        solid.Bearing(
            0.016,
            height=_DRIVE - floor,
            width=0.04,
            at=(-0.22 - 0.34 * side, _DRIVE),
            axis="x",
            repeat=(side, 2),
        ),
        solid.SpokedWheel(
            0.1,
            rim=(0.02, 0.08),
            spokes=4,
            hub=(0.03, 0.08),
            at=(-0.39, _DRIVE),
            axis="-x",
            turn=mate,
        ),
        solid.Strip(*belt, width=0.065, thickness=0.008, wide="x", material="wood"),
        [solid.Label((-0.41, _DRIVE + 0.11), "drive belt", side="above left", reach=30)] * labels,
    ]


def _polar(radius: float, angle: Any, centre: Any) -> sp.Matrix:
    """As `draw.polar`, but sympy does not spend time trying to simplify a long `angle`."""
    way = (sp.cos(angle, evaluate=False), sp.sin(angle, evaluate=False))
    return draw.vector(centre) + radius * draw.vector(way)


def _throttle(rise: Any, stroke: float, dashpot: bool, labels: bool) -> list[Any]:
    """The lever, whose fork is `rise` above its fulcrum, and the valve, shut at `stroke` / 2."""
    crank, side = 0.47 * stroke, sp.Dummy()
    centre = draw.vector((_FORK + _TAIL + crank, _PIPE))

    def linkage(height: Any) -> tuple[Any, Any, Any]:
        """The lever's tilt, the end of its tail, and the direction of the valve's crank."""
        tilt = sp.asin(-height / _FORK, evaluate=False)
        tail = _polar(_TAIL, tilt, (_FORK, 0))
        x, y = tail - centre
        apart = sp.Pow(x**2 + y**2, 0.5, evaluate=False)
        corner = sp.acos((x**2 + y**2 + crank**2 - _PIPE**2) / (2 * crank * apart), evaluate=False)
        return tilt, tail, sp.pi / 2 - sp.atan(x / y, evaluate=False) + corner

    (tilt, tail, swing), shut = linkage(rise), float(linkage(stroke / 2)[2])
    pin, plunger = _polar(crank, swing, centre), _polar(-0.2, tilt, (_FORK, 0))
    way = 2 * side - 1
    lever = solid.Body(
        solid.Link((0.1 - _FORK, 0), (_TAIL, 0), radius=0.017, thickness=0.024),
        solid.Block((0.1 - _FORK, 0), (0.024, 0.026, 0.168)),
        solid.Body(
            solid.Link((-_FORK, 0), (0.1 - _FORK, 0), radius=0.014, thickness=0.014),
            solid.Shaft((-_FORK, 0, -0.04 * way), (-_FORK, 0), 0.013, material="steel"),
            at=(0, 0, 0.077 * way),
            repeat=(side, 2),
        ),
        solid.Shaft((0, 0, -0.08), (0, 0, 0.025), 0.009, material="steel"),
        solid.Shaft((_TAIL, 0, -0.02), (_TAIL, 0, 0.17), 0.008, material="steel"),
        at=(_FORK, 0),
        turn=tilt,
        material="orange",
    )
    valve = solid.Body(
        solid.Shaft((0, 0, -0.125), (0, 0, 0.15), 0.009, material="steel"),
        solid.Shaft((-0.005, 0), (0.005, 0), 0.094, turn=-shut, material="red"),
        solid.Link((0, 0, 0.138), (crank, 0, 0.138), radius=0.014, thickness=0.012),
        solid.Shaft((crank, 0, 0.13), (crank, 0, 0.17), 0.008, material="steel"),
        at=centre,
        turn=swing,
        material="orange",
    )
    pot = solid.Turned(
        [(0, 0), (0.04, 0), (0.04, 0.15), (0.031, 0.15), (0.031, 0.012), (0, 0.012)],
        at=(_FORK - 0.2, _BRACKET + 0.02),
        axis="y",
        material="purple",
    )
    damper = [
        solid.Cut(pot),
        solid.Body(
            solid.Shaft((0, 0), (0, -0.14), 0.006),
            solid.Shaft((0, -0.13), (0, -0.146), 0.027),
            at=plunger,
        ),
        [solid.Label((0.4, _BRACKET + 0.04), "dashpot", side="below", reach=30)] * labels,
    ]
    names = [
        solid.Label(_polar(0.18, tilt, (_FORK, 0)), "lever", side="above right", reach=28),
        solid.Label((centre[0], _PIPE - 0.05), "throttle valve", side="below", reach=66),
        solid.Label((centre[0] + 0.2, _PIPE + 0.11), "steam pipe", reach=30),
    ]
    return [
        lever,
        valve,
        solid.Link((*tail, 0.155), (*pin, 0.155), radius=0.012, thickness=0.012, material="orange"),
        solid.Cut(solid.Turned(_STEAM_PIPE, at=centre, axis="x", material="green")),
        solid.Block(
            (centre[0] + 0.18 * way, _FLOOR + 0.05, -0.035),
            (0.05, 0.1, 0.07),
            material="iron",
            repeat=(side, 2),
        ),
        damper * dashpot,
        names * labels,
    ]


def _spun(turn: Any, *parts: Any, **more: Any) -> Part:
    """Parts described in the plane of the page, and turned about the upright."""
    return solid.Body(solid.Body(*parts, axis="-y"), axis="y", turn=turn, **more)


def flyball_governor(
    turn: Any,
    angle: Any = 0.65,
    *,
    mass: Any = 10,
    arm: float = 0.6,
    hinge: float = 0.4,
    pivots: tuple[Any, Any] = (0, 0),
    stops: tuple[float, float] = _STOPS,
    loaded: bool = False,
    dashpot: bool = False,
    alone: bool = False,
    grip: sp.Symbol | None = None,
    labels: bool = True,
) -> list[Any]:
    """A governor whose spindle has turned by `turn`, with its arms at `angle` to it (rad).

    The iron balls are to scale for `mass` (kg). Each is `arm` (m) from its pivot, and its link
    meets the arm at `hinge` (m), which is also the link's length. `pivots` are the radii (m) of
    the arm's pivot and of the link's pin on the sleeve, negative beyond the axis; their difference
    must be a number. The valve is open and shut at the two angles of `stops`. A `loaded` sleeve
    carries about 35 kg. A governor `alone` stands in a plain bearing, with no drive or valve.
    Dragging a ball moves the slider of `grip`.
    """
    upper, lower = pivots

    def depth(at: Any) -> Any:
        span = hinge * sp.sin(at) + upper - lower
        return hinge * sp.cos(at) + sp.sqrt(hinge**2 - span**2)

    lowest, highest = (-float(depth(stop)) for stop in stops)
    level, sleeve, side = (lowest + highest) / 2, -depth(angle), sp.Dummy()
    joint, ball = (draw.polar(size, angle - sp.pi / 2, (upper, 0)) for size in (hinge, arm))
    top, foot = highest + (0.36 if loaded else 0.03), level - _GROOVE
    # Each arm lies to one side of the spindle, so that it can cross the axis.
    half = [
        solid.Body(
            solid.Link((0, 0), (0, -arm), radius=(0.019, 0.013), thickness=0.016),
            solid.Ball((0, -arm), (3 * mass / (4 * sp.pi * _CAST_IRON)) ** sp.Rational(1, 3)),
            solid.Shaft((0, 0, -0.03), (0, 0, 0.016), 0.009, material="steel"),
            solid.Shaft((0, -hinge, -0.014), (0, -hinge, 0.032), 0.008, material="steel"),
            at=(upper, 0, 0.034),
            turn=angle,
            material="blue",
        ),
        solid.Link(
            (*joint, 0.051), (lower, sleeve, 0.051), radius=0.014, thickness=0.014, material="brass"
        ),
        solid.Shaft((0, 0, 0.02), (0, 0, 0.066), 0.008, at=(lower, sleeve)),
    ]
    facing = sp.Mod(turn + sp.pi / 2, sp.pi) - sp.pi / 2  # names go to whichever side is nearer
    on_link = joint + (0.55 if loaded else 0.15) * (draw.vector((lower, sleeve)) - joint)
    names = [
        _spun(
            facing,
            solid.Label((-ball[0], ball[1], -0.034), "ball", side="left", reach=46),
            solid.Label((*(joint + draw.vector((upper, 0))) / 2, 0.034), "arm", side="above right"),
            solid.Label((*on_link, 0.051), "link", side="right", reach=70),
        ),
        solid.Label((0, 0.05), "spindle", side="above left", reach=20),
        solid.Label((-0.05, sleeve - 0.045), "sleeve", side="left", reach=26),
        [solid.Label((0, sleeve + 0.19, 0.07), "central load", side="left", reach=70)] * loaded,
    ]
    below: Part
    if alone:
        floor = lowest - 0.24
        below = solid.Turned(_PEDESTAL, at=(0, floor), axis="y", material="iron")
    else:
        floor = foot + _FLOOR
        throttle = _throttle(sleeve - level, highest - lowest, dashpot, labels)
        below = solid.Body(_stand(turn, labels), throttle, at=(0, foot))
    parts = [
        solid.Shaft((0, floor), (0, 0.06), _SPINDLE),
        [solid.Shaft((0, y), (0, y + 0.02), 0.026) for y in (lowest - 0.12, top)],
        _spun(turn + sp.pi * side, half, repeat=(side, 2)),
        _spun(
            turn,
            solid.Block((0, 0), (0.06 + 2 * abs(upper), 0.05, 0.05)),
            solid.Block(
                (0, 0), (0.05 + 2 * abs(lower), 0.036, 0.05), at=(0, sleeve), material="orange"
            ),
        ),
        solid.Turned(_SLEEVE, at=(0, sleeve), axis="y", material="orange"),
        [solid.Turned(_LOAD, at=(0, sleeve), axis="y", material="iron")] * loaded,
        below,
        names * labels,
    ]
    if grip is not None:
        parts.append(_spun(turn, solid.Handle((*ball, 0.034), grip)))
    return parts
