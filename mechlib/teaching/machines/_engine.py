"""A horizontal steam engine with its flywheel."""

from typing import Any

import sympy as sp

from mechlib.teaching import draw, solid
from mechlib.teaching.picture.solids.pieces import Part

_CRANK, _RIM, _CAST_IRON = 0.4, 1.5, 7200
_CYLINDER = [
    *((0, -0.53), (0.3, -0.53), (0.3, -0.47), (0.26, -0.47), (0.26, 0.47), (0.3, 0.47)),
    *((0.3, 0.53), (0.045, 0.53), (0.045, 0.47), (0.21, 0.47), (0.21, -0.47), (0, -0.47)),
]


def _drive(angle: Any, rod: Any, labels: bool, by_part: bool, way: int = 1) -> Part:
    """A crank with its rod, crosshead, piston and cylinder. The shaft lies `way` behind them."""
    pin, side = draw.polar(_CRANK, sp.pi - angle), sp.Dummy()
    head, web = pin[0] - sp.sqrt(rod**2 - pin[1] ** 2), -0.12 * way
    crank, piston = ("orange", "brass") if by_part else ("blue", "blue")
    names = [
        solid.Label((head - 1.15, 0.12), "piston", reach=44),
        solid.Label((head, 0.1, 0.1), "crosshead", reach=52),
        solid.Label((draw.vector((head, 0)) + pin) / 2, "connecting rod", reach=90),
        solid.Label((-rod - 1.55, -0.24), "cylinder", side="below", reach=56),
        solid.Label((*pin / 2, -0.07), "crank", side="below", reach=92),
    ]
    return solid.Body(
        solid.Link((0, 0, web), (*pin, web), radius=(0.17, 0.11), thickness=0.1, material=crank),
        solid.Shaft((*pin, -0.15 * way), (*pin, 0.08 * way), 0.055, material="steel"),
        solid.Link(pin, (head, 0), radius=(0.095, 0.07), thickness=0.08),
        solid.Block((head, -0.03), (0.24, 0.24, 0.26), material="brass"),
        solid.Shaft((head, 0), (head - 1.15, 0), 0.04, material="steel"),
        solid.Shaft((head - 1.21, 0), (head - 1.09, 0), 0.207, material=piston),
        solid.Cut(solid.Turned(_CYLINDER, at=(-rod - 1.15, 0), axis="x", material="green")),
        solid.Block((-rod - 1.15, -0.385, -0.1), (0.8, 0.25, 0.3), material="green"),
        solid.Block(
            (-rod, -0.33, 0.2 * side - 0.1), (1.1, 0.36, 0.08), material="iron", repeat=(side, 2)
        ),
        solid.Block((-rod - 0.55, -1.18), (2.5, 1.34, 0.62), material="stone"),
        names * labels,
        material="blue",
    )


def steam_engine(
    angle: Any,
    *,
    rim_mass: Any = 2700,
    rod: Any = 2,
    twin: Any = False,
    grip: sp.Symbol | None = None,
    labels: bool = True,
    by_part: bool = False,
) -> list[Any]:
    """An engine whose crank, of 0.4 m, is `angle` (rad) past the dead centre nearest its cylinder.

    Its `rod` is in m. Its cast-iron rim, of radius 1.5 m, is drawn to scale for `rim_mass` (kg).
    While the condition `twin` holds, a second cylinder works a crank a quarter of a turn ahead.
    Dragging the crank pin moves the slider of `grip`. What drives is blue and the load's pulley
    orange; `by_part` gives the crank, rod and piston each a colour instead.
    """
    thick, side = sp.sqrt(rim_mass / (2 * sp.pi * _RIM * _CAST_IRON)), sp.Dummy()
    bight = solid.Path(
        (*draw.polar(0.51, side), -1.55), over=(side, sp.pi / 2, 1.5 * sp.pi), steps=16
    )
    belt, pier = [(2.4, 0.51, -1.55), bight, (2.4, -0.51, -1.55)], -0.4 - 1.55 * side
    names = [
        solid.Label((1.06, 1.06, -0.95), "flywheel", side="above right", reach=26),
        solid.Label((2.2, 0.51, -1.55), "belt to the mill", reach=22),
    ]
    parts: list[Any] = [
        _drive(angle, rod, labels, by_part),
        solid.Shaft((0, 0, -0.1), (0, 0, -2.25), 0.09),
        solid.SpokedWheel(_RIM, rim=(thick, thick), hub=(0.2, 0.3), at=(0, 0, -0.95), turn=-angle),
        solid.SpokedWheel(
            0.47,
            rim=(0.06, 0.26),
            spokes=4,
            hub=(0.15, 0.26),
            at=(0, 0, -1.55),
            turn=-angle,
            material="iron" if by_part else "orange",
        ),
        solid.Strip(*belt, width=0.22, thickness=0.02, material="wood"),
        solid.Bearing(0.09, height=0.51, width=0.18, at=(0, 0, pier), repeat=(side, 2)),
        solid.Block((0, -1.18, pier), (0.9, 1.34, 0.42), material="stone", repeat=(side, 2)),
        solid.Block((-rod / 2 - 0.3, -1.9, -1.15), (rod + 3.6, 0.1, 3.1), material="stone"),
        names * labels,
    ]
    if twin is not False:
        parts.append(
            solid.Body(
                _drive(angle + sp.pi / 2, rod, False, by_part, -1), at=(0, 0, -2.35), when=twin
            )
        )
    if grip is not None:
        parts.append(solid.Handle((*draw.polar(_CRANK, sp.pi - angle), 0.08), grip))
    return parts
