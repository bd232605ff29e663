"""What every solid part is made of, and how parts are placed, grouped, cut away and named."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, TypeAlias, TypedDict, Unpack

import sympy as sp

from mechlib.teaching._output import legible
from mechlib.teaching.picture.marks import Shape
from mechlib.teaching.picture.numerical import Span
from mechlib.teaching.picture.style import MATERIALS, SIDES

#: A point (x, y, z). A pair (x, y) lies in the plane z = 0.
XYZ: TypeAlias = Any

_DIRECTIONS = {"x": (1, 0, 0), "y": (0, 1, 0), "z": (0, 0, 1)}


class Placing(TypedDict, total=False):
    """Keywords that every part takes. A part is described about its own z axis, then placed."""

    #: Where the part's origin goes.
    at: XYZ
    #: Where its z axis points: "x", "y", "z", "-x", ..., or a vector.
    axis: Any
    #: Where its x axis points, as nearly as `axis` allows, before it is turned.
    across: Any
    #: The angle through which it is turned about its axis, right-handed.
    turn: Any
    #: A sympy condition for showing it.
    when: Any
    #: (symbol, count): a copy for each symbol = 0, 1, ..., count - 1.
    repeat: tuple[sp.Symbol, Any]
    #: "brass", "steel", "iron", "wood", "rope", "stone", or a colour of the flat marks.
    material: str
    #: Whether one sees through it, as through glass or oil.
    ghost: bool
    #: Its name, on a leader line.
    label: str
    #: The point of the part that the leader touches. It does not go round with `turn`.
    label_at: XYZ
    #: Which way the label stands off: "above", "below left", ...
    side: str
    #: How far it stands off, in pixels.
    reach: float


def vector(point: XYZ) -> sp.Matrix:
    """Return a point as a sympy column of three, which can be added and scaled."""
    if isinstance(point, str) or not hasattr(point, "__len__") or len(point) not in (2, 3):
        raise ValueError(f"{point!r} is not a point: give (x, y, z)")
    return sp.Matrix([*(sp.sympify(part, strict=True) for part in point), 0][:3])


def direction(given: Any) -> sp.Matrix:
    """A vector, from one or from a name such as "-y"."""
    if not isinstance(given, str):
        if (found := vector(given)) == sp.zeros(3, 1):
            raise ValueError("(0, 0, 0) points nowhere: do the two ends of a part coincide?")
        return found
    if given.removeprefix("-") not in _DIRECTIONS:
        raise ValueError(f"{given!r} is not a direction: give x, y, z, -x, -y, -z or a vector")
    return vector(_DIRECTIONS[given[-1]]) * (-1 if given[0] == "-" else 1)


def length(along: sp.Matrix) -> sp.Expr:
    """The length of a vector, built without sympy's slow search for a simpler form."""
    square = sum(part**2 for part in along)
    return sp.sqrt(square) if along.free_symbols == set() else sp.Pow(square, 0.5, evaluate=False)


def sizes(part: str, **named: Any) -> None:
    """Refuse a size that is a number and is not positive."""
    for name, size in named.items():
        try:
            value = sp.sympify(size, strict=True)
        except sp.SympifyError:
            value = None
        if not isinstance(value, sp.Expr) or (value.is_number and not value.is_positive):
            raise ValueError(f"{part}: {name} = {size!r} must be a positive number or a formula")


@dataclass(frozen=True)
class Track:
    """Rows of numbers: written out, or traced as a variable runs over a span."""

    values: tuple[Any, ...]
    span: Span | None = None
    steps: Any = 0

    @classmethod
    def traced(cls, values: Iterable[Any], over: Span, steps: Any) -> "Track":
        """The variable gets a private copy, so it may also be a control's symbol."""
        if not isinstance(over, tuple) or len(over) != 3 or not isinstance(over[0], sp.Symbol):
            raise ValueError(f"over = {over!r} must be (symbol, from, to)")
        sizes("a path", steps=steps)
        own = sp.Dummy(real=True)
        traced = tuple(sp.S(value).xreplace({over[0]: own}) for value in values)
        return cls(traced, (own, over[1], over[2]), steps)


@dataclass(frozen=True)
class Piece:
    """One closed surface, a "label" or a "handle".

    A surface is an `outline` carried along `stations`. A station is a "point", a point with a
    "side" for the outline's x axis, or a whole "frame": a point and both axes. With no outline,
    it is a "ring" of points. A "mesh" is given as data.
    """

    kind: str
    stations: tuple[Track, ...] = ()
    outline: tuple[tuple[Shape, ...], ...] = ()
    #: Whether the last station is the first again.
    closed: bool = False
    #: Faces that meet at less than this many degrees are shaded as one curved surface.
    smooth: float = 25
    #: What else its kind needs, as the page reads it.
    extra: Any = None
    material: str | None = None
    ghost: bool = False
    #: From the outermost: (when, at, axis, across, turn), as eleven expressions.
    places: tuple[tuple[Any, ...], ...] = ()
    repeats: tuple[tuple[sp.Symbol, Any], ...] = ()
    #: How many of `places` carry the cut, and its point and directions.
    cut: tuple[int, tuple[Any, ...]] | None = None
    origin: str = ""


def _place(placing: Placing) -> tuple[tuple[Any, ...], ...]:
    if not {"at", "axis", "across", "turn", "when"} & set(placing):
        return ()
    when = sp.sympify(placing.get("when", True))
    if not isinstance(when, sp.logic.boolalg.Boolean) or when.is_Symbol:
        raise ValueError(f"when = {when} is not a condition, such as x > 0")
    across = direction(placing["across"]) if "across" in placing else sp.zeros(3, 1)
    at, axis = vector(placing.get("at", (0, 0))), direction(placing.get("axis", "z"))
    return ((when, *at, *axis, *across, sp.sympify(placing.get("turn", 0), strict=True)),)


def _vet(placing: Placing) -> None:
    if unknown := set(placing) - set(Placing.__annotations__):
        raise ValueError(f"a part takes {', '.join(Placing.__annotations__)}; not {unknown}")
    for key, known in (("material", MATERIALS), ("side", SIDES)):
        if key in placing and placing.get(key) not in known:
            raise ValueError(f"{key} = {placing.get(key)!r}: choose from {', '.join(known)}")
    repeat = placing.get("repeat", (sp.Dummy(), 1))
    if not isinstance(repeat, tuple) or len(repeat) != 2 or not isinstance(repeat[0], sp.Symbol):
        raise ValueError(f"repeat = {repeat!r} must be (symbol, count)")


class Part:
    """One or more pieces."""

    def __init__(self, *pieces: Piece) -> None:
        self.pieces = pieces

    def _assemble(
        self, pieces: Iterable[Piece], placing: Placing, anchor: XYZ = (0, 0), material: Any = None
    ) -> None:
        """Place the pieces. `anchor` and `material` are the part's own defaults."""
        _vet(placing)
        place = _place(placing)
        repeats = (placing["repeat"],) if "repeat" in placing else ()
        self.pieces = tuple(
            replace(
                piece,
                places=place + piece.places,
                repeats=repeats + piece.repeats,
                cut=piece.cut and (piece.cut[0] + len(place), piece.cut[1]),
                material=piece.material or placing.get("material", material),
                ghost=piece.ghost or placing.get("ghost", False),
                origin=piece.origin or type(self).__name__,
            )
            for piece in pieces
        )
        if "label" in placing:
            first = {symbol: 0 for symbol, _ in repeats}
            anchor = vector(placing.get("label_at", anchor)).subs(first)
            named = _label(anchor, placing["label"], placing)
            unturned = [(*(value.subs(first) for value in row[:-1]), 0) for row in place]
            self.pieces += (replace(named, places=tuple(unturned)),)


def _label(at: XYZ, text: str, placing: Placing) -> Piece:
    if not isinstance(text, str) or not text.strip():
        raise ValueError(f"a label must be some text, not {text!r}")
    side, reach = SIDES[placing.get("side", "above")], float(placing.get("reach", 36))
    extra = {"text": legible(text), "side": side, "reach": reach}
    return Piece("label", (Track(tuple(vector(at))),), extra=extra, origin=f"label {text!r}")


def pieces_of(parts: Iterable[Any]) -> Iterator[Piece]:
    """Yield the pieces of the parts in a list that may hold lists of parts."""
    for part in parts:
        if isinstance(part, Part):
            yield from part.pieces
        elif isinstance(part, list | tuple):
            yield from pieces_of(part)
        else:
            raise ValueError(f"{part!r} is not a solid part, such as a Shaft or a Block")


class Body(Part):
    """Parts that move as one. They take its `material` unless they name their own."""

    def __init__(self, *parts: Any, **placing: Unpack[Placing]) -> None:
        self._assemble(pieces_of(parts), placing)


class Cut(Part):
    """Parts that are cut away to show what is inside. The reader can close the cut.

    What goes is all that lies from the point `at` `towards` one direction, or, given a list of
    two, the wedge that lies towards both. The cut stays still while the parts move through it.
    """

    def __init__(self, *parts: Any, at: XYZ = (0, 0), towards: Any = "z") -> None:
        ways = towards if isinstance(towards, list) else [towards]
        if len(ways) not in (1, 2):
            raise ValueError(f"a cut takes one direction or a list of two, not {len(ways)}")
        values = (*vector(at), *(part for way in ways for part in direction(way)))
        pieces = list(pieces_of(parts))
        if any(piece.cut for piece in pieces):
            raise ValueError("a part cannot be in two cuts: give one cut both directions")
        self.pieces = tuple(replace(piece, cut=(0, values)) for piece in pieces)


class Label(Part):
    """Words on a leader line from a point. They stand `reach` pixels off, to one `side`."""

    def __init__(self, point: XYZ, text: str, **placing: Unpack[Placing]) -> None:
        _vet(placing)
        self._assemble([_label(point, text, placing)], placing)


class Handle(Part):
    """A grip at a point that moves with a slider's symbol. Dragging it works that slider."""

    def __init__(self, point: XYZ, moves: sp.Symbol, **placing: Unpack[Placing]) -> None:
        self._assemble([Piece("handle", (Track(tuple(vector(point))),), extra=moves)], placing)
