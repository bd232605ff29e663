"""Computed numbers for the reader: in a sentence, in a table, or beside the source's own."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal, InvalidOperation
from html import escape
from numbers import Integral
from typing import Any

from IPython.display import display

from mechlib.teaching._output import CheckError, Html, figures, lowered
from mechlib.units import to_si

#: The sources round as they go, so a printed number this close counts as confirmed.
_ROUNDING = 2e-3
_RULE = "A printed number agrees if it is less than one unit of its last digit from ours."


def say(sentence: str) -> None:
    """Show a sentence as prose, so that its numbers can come from the code.

    >>> say(f"The period is {2 / 3:.2f} s.")
    The period is 0.67 s.
    """
    display(Html(f'<p class="mech-say tex2jax_ignore">{lowered(sentence)}</p>', sentence))


def table(headings: Sequence[str], rows: Iterable[Sequence[Any]], *, digits: int = 4) -> None:
    """Show a table. Text stays as it is, and numbers get `digits` significant figures.

    >>> table(["n", "1/n"], [(3, 1 / 3)])
    n | 1/n
    3 | 0.3333
    """
    display(_table(headings, rows, digits))


def _cell(text: str) -> str:
    """A cell that holds a number and its unit keeps them on one line."""
    bound = re.sub(r"^([−\d./]+) (?=\S+$)", "\\1\N{NO-BREAK SPACE}", text)
    return f"<td>{lowered(bound)}</td>"


def _table(
    headings: Sequence[str], rows: Iterable[Sequence[Any]], digits: int = 4, note: str = ""
) -> Html:
    cells = [
        [str(c) if isinstance(c, str | Integral) else figures(float(c), digits) for c in row]
        for row in rows
    ]
    if any(len(row) != len(headings) for row in cells):
        raise ValueError(f"every row must have {len(headings)} cells, one for each heading")
    head = "".join(f'<th scope="col">{lowered(heading)}</th>' for heading in headings)
    body = "".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in cells)
    markup = (
        '<div class="mech-table tex2jax_ignore" tabindex="0">'
        f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
        f"{note and f'<p><small>{escape(note)}</small></p>'}</div>"
    )
    return Html(markup, "\n".join(" | ".join(row) for row in [headings, *cells]))


@dataclass(frozen=True)
class Printed:
    """A number from a source beside ours, both in the source's `unit`.

    `printed` keeps the source's digits: "0.716", "2.7e10" or "1/20". `si` names the unit in
    which to show the recomputed value again. `differs` declares a discrepancy.
    """

    quantity: str
    printed: str
    recomputed: Any
    _: KW_ONLY
    unit: str = ""
    si: str = ""
    differs: bool = False

    def _reading(self) -> tuple[float, float, int]:
        """The printed value, the worth of its last digit, and its count of digits."""
        top, slash, bottom = self.printed.replace("−", "-").replace(" ", "").partition("/")
        try:
            _, digits, exponent = Decimal(bottom if slash else top).as_tuple()
            value, last = float(top) / float(bottom or 1), 10.0 ** int(exponent)
        except (InvalidOperation, ValueError):
            raise ValueError(f"{self.quantity}: {self.printed!r} is not a number") from None
        return value, abs(value) * last / (2 * float(bottom)) if slash else last, len(digits)

    def _contradicted(self, strict: bool) -> bool:
        """Whether the numbers belie `differs`."""
        (value, last, _), ours = self._reading(), float(self.recomputed)
        gap = abs(value - ours)
        if not strict:
            return gap <= last / 2 if self.differs else gap > max(last, _ROUNDING * abs(ours))
        if "/" in self.printed and ours:  # a fraction's digits are in its denominator
            top, _, bottom = self.printed.partition("/")
            last = Printed("", bottom, 0)._reading()[1]
            gap = abs(float(bottom) - float(top.replace("−", "-")) / ours)
        return self.differs == (gap < last * (1 - 1e-9))

    def _row(self, with_si: bool, strict: bool) -> list[str]:
        value, _, digits = self._reading()
        ours = float(self.recomputed)
        if ours != ours:
            raise CheckError(f"{self.quantity}: the recomputed value is NaN")
        if self._contradicted(strict):
            verdict = "agrees with" if self.differs else "is not"
            raise CheckError(
                f"{self.quantity}: the printed {self.printed} {verdict} the recomputed {ours:.6g}, "
                f"but the row has differs={self.differs}"
            )
        shown = figures(ours, max(digits + 1, 3))
        if "/" in self.printed and ours:  # answer a fraction with a fraction
            top = self.printed.partition("/")[0]
            shown = f"{top}/{figures(float(top.replace('−', '-')) / ours, max(digits + 1, 3))}"
        excess = 100 * (value / ours - 1) if ours else 0
        places = max(1, -math.floor(math.log10(abs(excess)))) if strict and excess else 1
        error = f"{excess:+.{places}f}\N{NO-BREAK SPACE}%".replace("-", "−") if ours else ""
        printed = figures(value, digits) if "e" in self.printed else self.printed.replace("-", "−")
        row = [self.quantity, f"{printed} {self.unit}", f"{shown} {self.unit}"]
        if with_si:
            converted = float(to_si(ours, self.unit) / to_si(1, self.si))
            row.append(f"{figures(converted)} {self.si}" if self.si else "")
        return [cell.strip() for cell in [*row, f"differs {error}" if self.differs else "agrees"]]


def compare(*rows: Printed) -> None:
    """Show printed numbers beside recomputed ones, and raise if a verdict is not as declared.

    A number may be said to agree if it is within one unit of its last digit, or within 0.2 %,
    and to differ if it is not what rounding would give. `recompute` leaves no such choice.

    >>> compare(Printed("load", "680", 680.4, unit="kgf", si="kN"))
    Quantity | Printed | Recomputed | In SI | Verdict
    load | 680 kgf | 680.4 kgf | 6.672 kN | agrees
    """
    _verdicts(rows, strict=False)


def recompute(*rows: Printed) -> None:
    """Show printed numbers beside recomputed ones, judged by one rule that the table states.

    A number agrees if it is less than one unit of its last digit from ours, as rounding or
    cutting short would leave it. It raises `CheckError` if a row's `differs` says otherwise.

    >>> recompute(Printed("load", "680", 680.4), Printed("rule", "468", 465.4, differs=True))
    Quantity | Printed | Recomputed | Verdict
    load | 680 | 680.4 | agrees
    rule | 468 | 465.4 | differs +0.6 %
    """
    _verdicts(rows, strict=True)


def _verdicts(rows: Sequence[Printed], strict: bool) -> None:
    if not rows:
        raise ValueError("give at least one Printed row")
    with_si = any(row.si for row in rows)
    headings = ["Quantity", "Printed", "Recomputed", *["In SI"] * with_si, "Verdict"]
    display(_table(headings, [row._row(with_si, strict) for row in rows], note=_RULE * strict))
