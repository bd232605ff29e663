"""The machines that store energy or take a blow."""

from math import pi
from typing import Any

import sympy as sp

from booktools.authoring.drawings.parts import callout, guide, scene, size
from mechlib.teaching.draw import (
    Angle,
    Arrow,
    Box,
    Circle,
    Curve,
    Dashpot,
    Dimension,
    Line,
    Point,
    Scene,
    Spring,
    Text,
    Wall,
    polar,
)


def washing_machine() -> Scene:
    axis = (260, 112)
    towels = polar(44, 0.6, axis)
    return scene(
        290,
        Wall((110, 20), (410, 20), hatches=26),
        Line((160, 20), (160, 278), (360, 278), (360, 20), colour="grey", width=3),
        Spring((222, 278), (222, 174), radius=10, coils=6, colour="green"),
        Dashpot((298, 278), (298, 174), length=56, radius=10, rod=74, colour="orange"),
        Circle(axis, 73, colour="blue", fill=0.15),
        Circle(axis, 60, colour="blue", width=1, dash="dashed"),
        guide(axis, towels),
        Circle(towels, 12, colour="red", fill=0.5),
        Point(axis, width=3),
        Angle(axis, 30, 2.0, 4.3, label="ω", side="left"),
        callout((211, 228), (140, 228), "springs, k", "left"),
        callout((309, 250), (380, 250), "dashpots, c", "right"),
        callout(polar(12, 0.3, towels), (380, 165), "unbalance, u", "right"),
        callout((194, 82), (140, 70), "tub, mass m", "left"),
        callout((360, 45), (380, 45), "cabinet", "right"),
        Dimension((346, 82), (346, 132), ""),
        Text((378, 107), "the tub moves", side="right"),
        Text((378, 91), "up and down", side="right"),
        Text((410, 20), "floor", side="right"),
    )


def pogo_stick() -> Scene:
    left, right = 250, 340
    heights = [40, 62, 84, 106, 146, 186, 226]
    coil: list[Any] = []
    for low, high in zip(heights, heights[1:], strict=False):
        middle = (low + high) / 2
        coil += [Line((left, low), (right, middle), (left, high), colour="grey", width=1)]
        coil += [Circle((right, middle), 6, colour="green", fill=0.4)]
    coil += [Circle((left, height), 6, colour="green", fill=0.4) for height in heights]
    tube = (465, 160)
    return scene(
        290,
        Wall((15, 25), (145, 25), hatches=12),
        Box((75, 245), (70, 56), colour="blue", label="m"),
        Spring((75, 217), (75, 120), radius=14, coils=7, colour="green"),
        Line((57, 120), (93, 120)),
        Line((75, 120), (75, 78), width=4),
        Text((92, 170), "k", side="right", colour="green"),
        guide((75, 78), (50, 78), (40, 78)),
        size((45, 25), (45, 78), "h", "left"),
        callout((77, 92), (100, 92), "foot", "right"),
        coil,
        guide((left, 226), (left, 256)),
        guide((right, 206), (right, 256)),
        size((left, 252), (right, 252), "D"),
        size((left, 152), (left, 180), "gap_2", "left"),
        size((left, 68), (left, 78), "gap_1", "left"),
        callout((right + 4, 210), (358, 232), "wire, d", "right"),
        Line((352, 108), (357, 108), (357, 208), (352, 208), colour="grey", width=1),
        Line((352, 40), (357, 40), (357, 104), (352, 104), colour="grey", width=1),
        Text((355, 152), "n_2", side="right"),
        Text((355, 72), "n_1", side="right"),
        Text((295, 12), "two pitches (problem 3)", colour="grey"),
        Circle(tube, 40, colour="green", fill=0.4),
        Circle(tube, 24, colour="green", fill=0),
        size((441, 160), (489, 160), "βd"),
        guide((425, 160), (425, 104)),
        guide((505, 160), (505, 104)),
        size((425, 108), (505, 108), "d", "below"),
        Text((460, 66), "hollow wire", colour="grey"),
        Text((460, 50), "(problem 2)", colour="grey"),
    )


def shutter() -> Scene:
    roller, barrel, top, turn = (150, 185), (410, 200), 255, sp.Symbol("turn")
    groove = polar(70 - 2.4 * turn, pi / 2 + turn, roller)
    slats = [Box((118, 174 - 20 * n), (7, 18), colour="blue", fill=0.3, width=1) for n in range(7)]
    return scene(
        300,
        Curve(groove, over=(turn, 0, 3.3 * pi), colour="orange", width=1.5),
        Circle(roller, 28, colour="blue", fill=0.15),
        slats,
        Arrow((118, 44), (118, 12), colour="red"),
        Text((122, 26), "weight of the slats", side="right", colour="red"),
        Circle(barrel, 55, colour="grey", fill=0.1),
        Curve(
            polar(6 + 1.55 * turn, turn, barrel), over=(turn, 0, 9.5 * pi), colour="green", width=1
        ),
        Line((150, top), (410, top), colour="orange", label="cord"),
        Point(roller, width=3),
        Point(barrel, width=3),
        size(roller, (150, top), "p", "right"),
        guide(barrel, (485, 200)),
        guide((410, 145), (485, 145)),
        size((480, 200), (480, 145), "R", "right"),
        Angle(roller, 86, 1.8, 2.8, label="α, lowering", side="above left"),
        Angle(barrel, 70, 0.45, 1.3, label="ψ", side="above right"),
        callout((170, 166), (235, 150), "roller", "right"),
        callout((182, 137), (215, 105), "fusee, fixed to the roller", "right"),
        callout((114, 84), (80, 84), "slats", "left"),
        callout((425, 160), (440, 78), "barrel and its spring, k", "below"),
        Text((515, 12), "The groove is not to shape.", side="left", colour="grey"),
    )


def pile_driver() -> Scene:
    def pile(x: int, head: int, cushion: int, ram: int) -> list[Any]:
        return [
            Wall((x - 85, 105), (x - 18, 105), hatches=7),
            Wall((x + 18, 105), (x + 85, 105), hatches=7),
            Box((x, head - 55), (34, 110), colour="grey"),
            Box((x, head + cushion / 2), (34, cushion), colour="orange", fill=0.4),
            Box((x, ram + 21), (54, 42), colour="blue", label="m"),
        ]

    return scene(
        330,
        pile(150, 170, 14, 250),
        Line((150, 292), (150, 304), colour="grey"),
        guide((123, 250), (95, 250)),
        guide((133, 184), (95, 184)),
        size((100, 184), (100, 250), "h", "left"),
        callout((167, 178), (195, 200), "cushion, k", "right"),
        callout((177, 271), (195, 271), "ram", "right"),
        callout((133, 135), (112, 135), "pile, mₚ", "left"),
        pile(380, 148, 8, 156),
        guide((167, 170), (318, 170)),
        guide((308, 148), (363, 148)),
        size((313, 148), (313, 170), "set", "left"),
        Arrow((380, 4), (380, 37), colour="red"),
        Text((384, 16), "the ground's R", side="right", colour="red"),
        Text((150, 318), "before the blow", colour="grey"),
        Text((380, 318), "after it", colour="grey"),
    )
