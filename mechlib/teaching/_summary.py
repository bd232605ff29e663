"""A chapter's summary: its key equations again, and its symbols."""

from collections.abc import Callable, Mapping
from typing import Any

from IPython.display import display

from mechlib.teaching._handwriting import latex
from mechlib.teaching._numbering import equation
from mechlib.teaching._output import CheckError, Markdown
from mechlib.teaching._ticks import INDEPENDENT, LIBRARY

_MISSING = {LIBRARY: "against mechlib", INDEPENDENT: "by an independent route"}


def _table(headings: list[str], rows: list[list[str]]) -> Markdown:
    lines = [headings, [":--"] * len(headings), *rows]
    cells = ([cell.replace("|", r"\vert ") for cell in line] for line in lines)
    return Markdown("\n".join(f"| {' | '.join(line)} |" for line in cells))


def key_table(entries: list[dict[str, Any]], anchor: Callable[[str], str]) -> Markdown:
    """A summary's equations, each linked to `anchor(its label)`. The formula sheet has them too."""
    rows = [
        [
            f"[({entry['number']})](#{anchor(entry['label'])})",
            rf"$\displaystyle {entry['tex']}$",
            f"**{entry['name']}.** {entry['holds']}",
        ]
        for entry in entries
    ]
    return _table(["No.", "Equation", "What it is, and when it holds"], rows)


def summary(
    equations: Mapping[str, tuple[str, str]], symbols: Mapping[Any, tuple[str, str]]
) -> None:
    """Show the key equations by number, and then the symbols.

    `equations` maps a label to the equation's name and to when it holds. `symbols` maps a symbol
    to its meaning and its unit. The words are Markdown. It raises `CheckError` unless each
    equation has been checked both against mechlib and by an independent route.
    """
    entries: list[dict[str, Any]] = []
    for label, (name, holds) in equations.items():
        shown = equation(label)
        if missing := [words for kind, words in _MISSING.items() if kind not in shown.kinds]:
            raise CheckError(
                f"equation {shown.number}, {label!r}, is in the summary, "
                f"but has not been checked {' or '.join(missing)}"
            )
        entries.append(
            {"label": label, "number": shown.number, "tex": shown.tex, "name": name, "holds": holds}
        )
    entries.sort(key=lambda entry: entry["number"])
    display(key_table(entries, lambda label: f"eq-{label}"), metadata={"summary": entries})
    rows = [
        [f"${latex(symbol)}$", words, unit or "none"] for symbol, (words, unit) in symbols.items()
    ]
    display(_table(["Symbol", "Meaning", "Unit"], rows), metadata={"symbols": rows})
