"""The machines that turn."""

from math import asin, atan2, cos, pi, sin, sqrt
from typing import Any

import sympy as sp

from booktools.authoring.drawings.parts import callout, guide, radius, scene, size
from mechlib.teaching.draw import (
    Angle,
    Arrow,
    Box,
    Circle,
    Curve,
    Line,
    Point,
    Scene,
    Spring,
    Text,
    Wall,
    polar,
)


def escape_line() -> Scene:
    drum, rotor = (85, 215), (365, 160)
    ring = [
        Line(
            polar(100, n * pi / 18, rotor),
            polar(109, (n + 0.4) * pi / 18, rotor),
            colour="grey",
            width=1,
        )
        for n in range(36)
    ]
    shoes: list[Any] = []
    for way in (-1, 1):
        x = rotor[0]
        shoes += [
            [Line((x + way * 22, y), (x + way * 84, y), width=1) for y in (143, 177)],
            Box((x + way * 79, 160), (38, 28), colour="orange", fill=0.4),
            Spring((x + way * 8, 160), (x + way * 60, 160), radius=7, coils=5, colour="green"),
            Point((x + way * 79, 160), width=3),
        ]
    return scene(
        310,
        Circle(drum, 42, colour="blue", fill=0.15),
        Point(drum, width=3),
        radius(drum, 42, 0.7, "R", "above left"),
        Line((43, 215), (43, 80), colour="grey"),
        Box((43, 55), (44, 50), colour="blue", label="m"),
        Text((85, 260), "drum", side="above"),
        Arrow((135, 205), (245, 185), colour="grey", width=1, dash="dashed"),
        Text((182, 178), "gears, N times", colour="grey"),
        Text((182, 162), "as fast", colour="grey"),
        ring,
        Circle(rotor, 100),
        Circle(rotor, 86, colour="blue", fill=0.1, width=1),
        shoes,
        Circle(rotor, 8, fill=0.3),
        guide(rotor, (365, 116)),
        guide((444, 160), (444, 116)),
        size((365, 121), (444, 121), "r", "below"),
        radius(rotor, 100, 1.1, "b", "left"),
        Angle(rotor, 68, 1.75, 2.5),
        callout((286, 146), (235, 100), "shoes, mₛ in all", "left"),
        callout((330, 153), (275, 42), "springs, S in all", "below left"),
        callout((385, 88), (420, 40), "rotor, J", "below right"),
        callout(polar(104, 1.35, rotor), (405, 288), "fixed ring, μ", "right"),
    )


def baler() -> Scene:
    (x, y), r, rod, alpha = (110, 215), 58, 185, 2.0
    pin = (x - r * cos(alpha), y + r * sin(alpha))
    wrist = pin[0] + sqrt(rod**2 - (pin[1] - y) ** 2)
    near, far, face = x - r + rod + 18, x + r + rod + 18, wrist + 18
    return scene(
        330,
        guide((15, y), (wrist, y)),
        Circle((x, y), r, colour="grey", width=1, dash="dotted"),
        Box(
            ((face + 505) / 2, y), (505 - face, 56), colour="green", fill=0.25, width=0, label="hay"
        ),
        Wall((505, y + 30), (290, y + 30), hatches=22),
        Wall((225, y - 30), (505, y - 30), hatches=28),
        Box((wrist, y), (36, 54), colour="blue"),
        Line((x, y), pin, colour="orange", width=4, label="r", side="right"),
        Line(pin, (wrist, y), colour="blue", width=3, label="r/λ", side="above right"),
        [Point(point) for point in ((x, y), pin, (wrist, y))],
        Angle((x, y), 26, pi, pi - alpha, label="α", side="above left"),
        Point((x - r, y), width=3, label="α = 0", side="below left"),
        Point((x + r, y), width=3, label="α = π", side="below right"),
        callout((wrist, y + 20), (wrist + 20, y + 62), "plunger", "above right"),
        [guide((end, y + 28), (end, 158)) for end in (near, far)],
        size((near, 160), (far, 160), "its face's stroke, 2r", "below"),
        Text((near, 166), "α = 0", side="left"),
        Text((far, 166), "α = π", side="right"),
        Text((5, 106), "The drive, from above", side="right", colour="grey"),
        Line((85, 52), (320, 52), width=3),
        Line((320, 24), (440, 24), (440, 6), (470, 6), (470, 24), (500, 24), width=3),
        Box((50, 52), (74, 36), colour="grey", label="tractor"),
        Box((150, 52), (14, 76), colour="blue", fill=0.4),
        Box((320, 38), (56, 56), colour="grey", label="gears"),
        Text((156, 80), "flywheel", side="right", colour="blue"),
        Text((225, 52), "540 rpm", side="below"),
        Text((430, 24), "crankshaft, 90 rpm", side="above"),
    )


def scissor_jack() -> Scene:
    (x, y), half, rise = (175, 165), 125, 88
    links: list[Any] = []
    pins: list[Any] = []
    for across, up in ((-1, -1), (-1, 1), (1, -1), (1, 1)):
        ends = (x + across * half, y + up * 14), (x + across * 11, y + up * rise)
        links += [Line(*ends, colour="blue", width=5)]
        pins += [Circle(end, 4, fill=0, width=1.5) for end in ends]
    low, collar = (x + 11, y - rise), (452, 255)
    return scene(
        330,
        Wall((95, y - rise - 14), (255, y - rise - 14), hatches=16),
        Line((22, y), (338, y), colour="orange", width=4),
        [Line((n, y - 5), (n + 3, y + 5), colour="orange", width=1.5) for n in range(24, 190, 7)],
        [Box((x + way * half, y), (24, 48), colour="grey") for way in (-1, 1)],
        [Box((x, y + way * rise), (44, 26), colour="grey") for way in (-1, 1)],
        Box((x + half + 17, y), (8, 24), colour="green", fill=0.5),
        Line((338, y), (338, y - 46), (362, y - 46), width=3),
        links,
        pins,
        Arrow((x, 324), (x, y + rise + 14), colour="red"),
        Text((x, 305), "W", side="right", colour="red"),
        guide(low, (low[0] + 80, low[1])),
        Angle(low, 62, 0, atan2(rise - 14, half - 11), label="θ", side="right"),
        size((41, 193), (155, 267), "L", "above left"),
        Text((225, y + 2), "screw, T", side="above", colour="orange"),
        callout((46, 145), (36, 112), "nut", "below"),
        callout((x + half + 18, y + 12), (328, 215), "collar", "above"),
        callout((x + 22, y + rise + 6), (225, 285), "block, with two pins", "right"),
        Text((342, y - 48), "handle", side="below"),
        Circle(collar, 44, colour="green", fill=0.4),
        Circle(collar, 22, colour="green", fill=0),
        size(collar, polar(22, 0, collar), "r"),
        Arrow(
            collar, polar(44, -2.2, collar), width=1, colour="purple", label="2r", side="below left"
        ),
        Text((452, 314), "the collar's face", colour="grey"),
        Line((325, 45), (485, 45), colour="blue", width=5),
        [Circle((end, 45), 19, fill=0, width=1.5) for end in (325, 485)],
        [Circle((end, 45), 10, colour="red", width=1, dash="dashed") for end in (325, 485)],
        callout((482, 54), (440, 76), "friction circle, radius e", "above"),
        Text((405, 14), "one link and its pins", colour="grey"),
    )


def mixer() -> Scene:
    hinge, motor, driven, small, large = (35, 78), (160, 122), (160, 275), 26, 52
    lean = asin((large - small) / (driven[1] - motor[1]))
    strands: list[Any] = []
    for outward, label in ((pi + lean, "a"), (-lean, "b")):
        low, high = polar(small, outward, motor), polar(large, outward, driven)
        normal = sp.Matrix([cos(outward), sin(outward)])
        foot = sp.Matrix(hinge) + normal * (low - sp.Matrix(hinge)).dot(normal)
        strands += [
            Line(low, high, colour="orange", width=3),
            guide(low, foot + (low - high) * 0.05),
            size(hinge, foot, label, "above" if label == "a" else "below"),
        ]
    ring, pinion, turn = (415, 180), (415, 238), sp.Symbol("turn")

    def teeth(centre: Any, pitch: int, count: int) -> Curve:
        edge = polar(pitch + 2.5 * sp.sin(count * turn), turn, centre)
        return Curve(edge, over=(turn, 0, 2 * pi), steps=8 * count, colour="blue", width=1.5)

    return scene(
        356,
        Wall((22, 115), (22, 45), hatches=7),
        Box((125, 78), (190, 6), colour="grey", width=1),
        Box((160, 112), (88, 62), colour="grey", fill=0.1, width=1),
        Circle(motor, small, colour="blue", fill=0.15),
        Circle(driven, large, colour="blue", fill=0.15),
        strands,
        Circle(hinge, 6, fill=0),
        [Point(centre, width=3) for centre in (motor, driven, ring, pinion)],
        Arrow(motor, polar(small, pi / 2, motor), width=1, colour="purple", label="R₁"),
        radius(driven, large, 0.6, "R₂", "above left"),
        Arrow(motor, (160, 22), colour="red"),
        Text((160, 34), "W", side="right", colour="red"),
        guide(hinge, (35, 14)),
        size((35, 20), (160, 20), "c", "below"),
        callout((36, 84), (48, 130), "hinge", "above"),
        callout((204, 130), (225, 130), "motor", "right"),
        callout((220, 78), (235, 78), "plate", "right"),
        Text((118, 195), "belt", side="left", colour="orange"),
        Text((160, 328), "driven pulley", side="above"),
        teeth(ring, 86, 36),
        Circle(ring, 96, colour="blue"),
        teeth(pinion, 27, 12),
        Line((216, 275), (300, 275), (411, 239), colour="grey", width=1, dash="dotted"),
        Text((262, 275), "one shaft", side="above", colour="grey"),
        Arrow(pinion, polar(28, 0, pinion), width=1, colour="purple", label="r₁", side="right"),
        radius(ring, 86, -0.6, "r₂", "below left"),
        Angle(pinion, 16, 3.3, 5.6),
        Angle(ring, 108, 3.6, 4.2),
        callout((420, 255), (445, 300), "pinion", "above"),
        Text((425, 80), "ring on the drum", side="below"),
    )
