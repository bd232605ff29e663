"""What every teaching output shares: the package's assets, numbers as text, and displays."""

import re
from dataclasses import dataclass
from functools import cache
from html import escape
from importlib.resources import files

import numpy as np

#: A subscript in a label or a table, where Unicode has none: M_{L}.
SUBSCRIPT = re.compile(r"_\{([^{}<>]+)\}")


class CheckError(AssertionError):
    """A result disagrees with the route that was meant to confirm it."""


@cache
def asset(name: str) -> str:
    """Return the text of a script or stylesheet, by its path from `teaching/`."""
    return (files("mechlib.teaching") / name).read_text(encoding="utf-8")


def legible(label: str) -> str:
    """A label with ℓ for a lone l, which in a sans-serif face is only a stroke.

    >>> legible("l: rod, λl and L − l, all level")
    'ℓ: rod, λℓ and L − ℓ, all level'
    """
    return re.sub(r"(?<![A-Za-zÀ-ÿ'’{])l(?![a-zà-ÿ'’]|\})|^l(?=')", "ℓ", label)


def lowered(text: str) -> str:
    """HTML for some text, in which only a subscript is special."""
    return SUBSCRIPT.sub(r"<sub>\1</sub>", escape(text))


def figures(value: float, digits: int = 4) -> str:
    """Write a number to `digits` significant figures, as a person would; with 0, whole."""
    if not digits:
        return str(round(value)).replace("-", "−")
    if value != 0 and not 1e-4 <= abs(value) < 1e7 and np.isfinite(value):
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        raised = str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
        return f"{mantissa} × 10{raised}".replace("-", "−")
    whole = len(f"{abs(value):.0f}")
    return f"{value:#.{max(digits, whole)}g}".rstrip(".").replace("-", "−") if value else "0"


@dataclass(frozen=True, repr=False)
class Html:
    """Markup for a notebook to show, and the text that stands for it in a terminal."""

    markup: str
    text: str

    def _repr_html_(self) -> str:
        return self.markup

    def __repr__(self) -> str:
        return self.text


@dataclass(frozen=True, repr=False)
class Latex:
    """Mathematics on a line of its own."""

    data: str

    def _repr_latex_(self) -> str:
        return f"$${self.data}$$"

    def __repr__(self) -> str:
        return f"$ {self.data} $"


@dataclass(frozen=True, repr=False)
class Markdown:
    """Prose and tables with mathematics in them."""

    data: str

    def _repr_markdown_(self) -> str:
        return self.data

    def __repr__(self) -> str:
        return self.data
