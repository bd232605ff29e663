"""What several of the drawings share."""

from typing import Any

from mechlib.teaching.draw import Arrow, Dimension, Line, Scene, Text, polar

WIDTH = 520


def scene(height: int, *marks: Any) -> Scene:
    return Scene(*marks, x=(0, WIDTH), y=(0, height), height=height)


def guide(*points: Any) -> Line:
    """A construction line."""
    return Line(*points, colour="grey", width=1, dash="dashed")


def callout(part: Any, at: Any, text: str, side: str) -> list[Any]:
    """A part's name, at the end of a thin line."""
    return [Line(part, at, colour="grey", width=1), Text(at, text, side=side)]


def size(start: Any, end: Any, label: str, side: str = "above") -> Dimension:
    return Dimension(start, end, label, side=side, colour="purple")


def radius(centre: Any, length: float, angle: float, label: str, side: str) -> list[Any]:
    return [
        Arrow(centre, polar(length, angle, centre), width=1, colour="purple"),
        Text(polar(0.6 * length, angle, centre), label, side=side, colour="purple"),
    ]
