"""Worked examples: each formula, then the same with its numbers and units, then the answer."""

import cmath
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp
from IPython.display import Math, display

from mechlib.teaching._equations import callers_names
from mechlib.teaching._forms import Form, form
from mechlib.teaching._handwriting import latex
from mechlib.teaching._numbering import equation
from mechlib.teaching._output import CheckError
from mechlib.teaching._quantities import Quantity, size_of, stretch

#: Significant figures, unless a reader needs more to reach the answer from what is shown.
DIGITS = 4
#: About how many characters of mathematics fit on a line.
_LINE = 52
_OPENS = re.compile(r"(^|[{+=-]|\\left[(|])\s*$")
_CLOSES = re.compile(r"\s*($|[}+=-]|\\right[)|])")
_ANGLES = (sp.sin, sp.cos, sp.tan, sp.cot)

Known = Mapping[Any, Quantity]


def _width(tex: str) -> float:
    """A rough count of the characters that some mathematics takes up."""
    tex = tex.replace("dfrac", "frac")
    tex = re.sub(r"\\(left|right|mathrm|tfrac|[, ])|[_^ ]", "", tex)
    tex = re.sub(r"\\((?:arc)?(?:sin|cos|tan|cot)h?|ln)(?![a-z])", r"\1", tex)
    tex = re.sub(r"\\(?!frac)[A-Za-z]+", "x", tex)
    while "{" in tex:
        before = tex
        tex = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", lambda f: max(f[1], f[2], key=len), tex)
        tex = re.sub(r"(?<!\\frac)(?<!\})\{([^{}]*)\}", r"\1", tex)
        tex = tex if tex != before else re.sub(r"\{([^{}]*)\}", r"\1", tex, count=1)
    return len(tex) + 1.5 * len(re.findall("[=+-]", tex))


def _aligned(lines: list[str]) -> str:
    return r"\begin{aligned}" + r" \\[4pt] ".join(lines) + r"\end{aligned}"


def given_tex(known: Known) -> str:
    """The givens, each with its value in SI where that takes more than moving the point."""
    lines: list[list[str]] = [[]]
    width = 0.0
    for symbol, quantity in known.items():
        tex = f"{latex(symbol)} = {quantity.tex(DIGITS)}"
        if abs((power := math.log10(size_of(quantity.unit))) - round(power)) > 1e-9:
            tex += f" = {quantity.in_si().tex(DIGITS)}"
        if lines[-1] and width + _width(tex) > _LINE - 2:
            lines, width = [*lines, []], 0
        lines[-1].append(tex)
        width += _width(tex) + 4
    return _aligned(["&" + r", \qquad ".join(line) for line in lines])


@dataclass(frozen=True)
class Step:
    """One line of working: a quantity, its formula, and the unit wanted."""

    left: Any
    formula: Form
    unit: str
    #: The number of the equation that the formula comes from.
    number: int | None = None
    #: Whether that equation is an approximation.
    about: bool = False

    @classmethod
    def read(cls, what: Any, formula: Any, unit: str) -> "Step":
        """From a quantity and its formula; or from a label, with the quantity if it has rows."""
        if not isinstance(what, str):
            if formula is None:
                raise ValueError(f"give a formula for {what}, or the label of its equation")
            return cls(what, form(formula, callers_names()), unit)
        shown = equation(what)
        rows = [row for row in shown.rows if formula is None or row.left == formula]
        if len(rows) != 1:
            choices = ", ".join(str(row.left) for row in shown.rows)
            raise ValueError(f"equation {what!r} gives {choices}: name one of them after the label")
        (row,) = rows
        return cls(row.left, row.sides[-1], unit, shown.number, row.sign == r"\approx")

    @cached_property
    def _compiled(self) -> dict[tuple[Any, ...], tuple[list[Any], Any, set[Any]]]:
        return {}

    @cached_property
    def _marked(self) -> dict[tuple[Any, ...], str]:
        return {}

    @cached_property
    def _symbolic(self) -> list[str]:
        return [latex(self.left), self.formula.latex()]

    def _function(self, known: Known) -> tuple[list[Any], Any, set[Any]]:
        """The quantities that the formula reads, a function of them, and those that are angles."""
        if (key := tuple(known)) not in self._compiled:
            stand_ins = {q: sp.Symbol(f"_known{i}", real=True) for i, q in enumerate(known)}
            formula = self.formula.value.xreplace(stand_ins)
            if missing := formula.free_symbols - set(stand_ins.values()):
                names = ", ".join(map(str, missing))
                raise ValueError(f"{self.left} = {self.formula.value} needs a value for {names}")
            used = [quantity for quantity in known if formula.has(stand_ins[quantity])]
            outside = formula.replace(lambda part: isinstance(part, _ANGLES), lambda _: sp.Dummy())
            function = sp.lambdify(
                [stand_ins[quantity] for quantity in used],
                formula.doit(),
                ["scipy", "numpy"],
                docstring_limit=0,
            )
            self._compiled[key] = used, function, {q for q in used if not outside.has(stand_ins[q])}
        return self._compiled[key]

    def value(self, known: Known) -> float:
        """The formula's value in SI, or NaN if it has no real one."""
        used, function, _ = self._function(known)
        with np.errstate(all="ignore"):
            value = complex(function(*(np.float64(known[quantity].si) for quantity in used)))
        return value.real if value.imag == 0 else math.nan

    def check_unit(self, known: Known) -> None:
        """Raise unless the formula, from the units that go into it, has the unit claimed."""
        used, function, _ = self._function(known)
        with np.errstate(all="ignore"):
            other = function(*(np.float64(known[q].si * stretch(known[q].unit)) for q in used))
        if not math.isclose(other, self.value(known) * stretch(self.unit), rel_tol=1e-6):
            units = ", ".join(f"{q} in {known[q].unit or 'no unit'}" for q in used)
            raise CheckError(f"{self.left} cannot be in {self.unit or 'no unit'}, with {units}")

    def answer(self, known: Known) -> Quantity:
        return Quantity(self.value(known) / size_of(self.unit), self.unit)

    def _needs_no_converting(self, known: Known) -> bool:
        """Whether the numbers, in the units that they came in, give the answer in its own."""
        used, function, angles = self._function(known)
        numbers = (known[q].si if q in angles else known[q].number for q in used)
        with np.errstate(all="ignore"):
            direct = complex(function(*map(np.float64, numbers)))
        return cmath.isclose(direct, self.answer(known).number, rel_tol=1e-9)

    def _shown(self, known: Known) -> tuple[dict[Any, Quantity], int]:
        """What to substitute, and how many figures of it lead a reader to the answer."""
        used, _, angles = self._function(known)
        keeps = {q for q in angles if known[q].unit == "°"}
        keeps |= set(used) - angles if self._needs_no_converting(known) else set()
        shown = {q: known[q] if q in keeps else known[q].in_si() for q in used}
        for digits in range(DIGITS, 10):
            by_hand = self.value({**known, **{q: shown[q].as_shown(digits) for q in used}})
            if math.isclose(by_hand, self.value(known), rel_tol=1e-3):
                break
        return shown, digits

    def pieces(self, known: Known) -> list[str]:
        """LaTeX for the quantity, its formula, the substitution and the answer, without repeats."""
        shown, digits = self._shown(known)
        numbers = [quantity.tex(digits) for quantity in shown.values()]
        if (key := tuple(shown)) not in self._marked:
            marks = {quantity: f"⟨{i}⟩" for i, quantity in enumerate(shown)}
            self._marked[key] = self.formula.latex(marks).replace(r"\frac{\frac", r"\frac{\dfrac")
        marked = self._marked[key]

        def put(mark: re.Match[str]) -> str:
            number, before = numbers[int(mark[1])], marked[: mark.start()]
            alone = bool(_OPENS.search(before) and _CLOSES.match(marked, mark.end()))
            signed = number[0] == "-" and before.strip().endswith(("+", "-"))
            if re.search(r"\\(sin|cos|tan|cot)(\^\{\d\})? $", before):
                alone = number.endswith(r"\circ")
            return number if alone and not signed else rf"\left({number}\right)"

        answer = self.answer(known)
        direct = answer.si == answer.number or self._needs_no_converting(known)
        results = [answer.in_si().tex(DIGITS), answer.tex(DIGITS)]
        pieces = [*self._symbolic, re.sub(r"⟨(\d+)⟩", put, marked)]
        return list(dict.fromkeys([*pieces, *results[direct:]]))

    @staticmethod
    def layout(pieces: list[str]) -> list[list[int]]:
        """Which of the pieces after the first go on each line."""
        lines: list[list[int]] = [[]]
        for index in range(1, len(pieces)):
            line = " = ".join(pieces[i] for i in [0, *lines[-1], index])
            if lines[-1] and _width(line) > _LINE:
                lines.append([])
            lines[-1].append(index)
        return lines

    def tex(self, known: Known) -> str:
        """The whole line of working, broken where it would be too long."""
        pieces = self.pieces(known)
        lines = ["&= " + " = ".join(pieces[i] for i in line) for line in self.layout(pieces)]
        first = lines[0].replace("=", r"\approx", self.about)
        return _aligned([f"{pieces[0]} {first}", *lines[1:]])


class Working:
    """A worked example. It shows the givens, then each substitution, and keeps what is found.

    `given` maps a symbol to its value: "22 kN/m", a pair (number, unit), or a pure number.
    `working[symbol]` is a value in SI, and `working.values` has them all, ready for `subs`.
    """

    def __init__(self, given: Mapping[Any, Any]) -> None:
        self._known: dict[Any, Quantity] = {}
        self.given(given)

    def given(self, more: Mapping[Any, Any]) -> None:
        """Show more givens, or new values for earlier ones."""
        quantities = {symbol: Quantity.read(value) for symbol, value in more.items()}
        self._known |= quantities
        display(Math(given_tex(quantities)))

    def find(self, what: Any, formula: Any = None, *, unit: str = "") -> None:
        """Show a formula, its numbers with their units, and the answer in `unit`.

        `find("label")` uses a numbered equation, and `find("label", symbol)` one of its rows.
        `find(symbol, formula)` uses any expression; in quotes it is typeset as typed. It raises
        `CheckError` if the answer cannot have this unit.
        """
        step = Step.read(what, formula, unit)
        if not math.isfinite(step.value(self._known)):
            raise CheckError(f"{step.left} has no finite real value with these numbers")
        step.check_unit(self._known)
        display(Math(step.tex(self._known)))
        self._known[step.left] = step.answer(self._known)

    @property
    def values(self) -> dict[Any, float]:
        """The SI value of everything given or found so far."""
        return {symbol: quantity.si for symbol, quantity in self._known.items()}

    def __getitem__(self, symbol: Any) -> float:
        return self.values[symbol]
