"""Practice problems that deal new numbers, mark the answer and show the working, with no kernel."""

import json
import math
import re
import zlib
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from typing import Any

import numpy as np
import sympy as sp
from IPython.display import display

from mechlib.teaching._output import Html, asset, figures
from mechlib.teaching._quantities import Quantity
from mechlib.teaching._working import Known, Step, given_tex

#: Every deal is worked out and vetted here, and the page only looks one up.
_DEALS, _FEWEST, _DRAWS = 24, 8, 600
#: A notebook typesets an output only once, so this many workings are written out in it.
_WRITTEN_OUT = 6
_RTOL = 0.01


def _options(symbol: Any, given: Any) -> list[Quantity]:
    """The values that a given may take."""
    if isinstance(given, list):
        return [Quantity.read(option) for option in given]
    if not isinstance(given, tuple):
        return [Quantity.read(given)]
    if len(given) not in (3, 4) or not isinstance(given[2], str) or not given[0] < given[1]:
        raise ValueError(f"the range of {symbol} must be (low, high, unit), with perhaps a step")
    low, high, unit = given[:3]
    step = given[3] if len(given) == 4 else 10.0 ** math.floor(math.log10((high - low) / 5))
    step = max(step, 1) if getattr(symbol, "is_integer", False) else step
    counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return [Quantity.read((float(f"{count * step:.6g}"), unit)) for count in counts]


def _prose(text: str, slots: Mapping[str, str] | None = None) -> str:
    """HTML for an author's words, in which only $mathematics$ and {givens} are special."""

    def slot(name: re.Match[str]) -> str:
        if slots is None or name[1] not in slots:
            raise ValueError(f"{{{name[1]}}} in {text!r} is not the name of a given symbol")
        return slots[name[1]]

    parts = escape(text, quote=False).split("$")
    return "".join(
        rf'<span class="math">\({part}\)</span>' if i % 2 else re.sub(r"\{([^{}]+)\}", slot, part)
        for i, part in enumerate(parts)
    )


def _words(quantity: Quantity) -> str:
    number = np.format_float_positional(quantity.number, trim="-").replace("-", "−")
    number = number if 1e-4 <= abs(quantity.number) < 1e7 else figures(quantity.number, 3)
    space = "" if quantity.unit in ("", "°") else "\N{NO-BREAK SPACE}"
    return f"{number}{space}{quantity.unit}"


def _mathematics(tex: str) -> str:
    return rf'<div class="math" tabindex="0">\[{escape(tex, quote=False)}\]</div>'


class _Problem:
    """Deals the givens, and solves each deal."""

    def __init__(
        self, given: Mapping[Any, Any], steps: Sequence[Any], slips: Mapping[str, Any], where: Any
    ) -> None:
        if not steps or any(len(step) not in (3, 4) for step in steps):
            raise ValueError("each step is (words, label, unit) or (words, symbol, formula, unit)")
        self.options = {symbol: _options(symbol, values) for symbol, values in given.items()}
        self.steps = [Step.read(step[1], step[2] if step[3:] else None, step[-1]) for step in steps]
        last = self.steps[-1]
        self.slips = {hint: Step.read(last.left, wrong, last.unit) for hint, wrong in slips.items()}
        self.allowed = Step.read(last.left, sp.Piecewise((1, where), (0, True)), "")

    def _solved(self, given: Known) -> dict[str, Any] | None:
        """A deal's answer, slips and the knowns at each step; None if it is no fair problem."""
        stages = [dict(given)]
        for step in self.steps:
            if not math.isfinite(step.value(stages[-1])):
                return None
            stages.append({**stages[-1], step.left: step.answer(stages[-1])})
        known = stages[-1]
        answer = known[self.steps[-1].left].number
        values = {hint: slip.value(known) for hint, slip in self.slips.items()}
        slips = {h: self.slips[h].answer(known).number for h in values if math.isfinite(values[h])}
        confusable = any(abs(slip - answer) <= 3 * _RTOL * abs(answer) for slip in slips.values())
        if confusable or not answer or not self.allowed.value(known):
            return None
        return {"stages": stages[:-1], "answer": answer, "slips": slips}

    def deals(self, seed: int) -> Iterator[dict[str, Any]]:
        random, seen, count = np.random.default_rng(seed), set(), 0
        for _ in range(_DRAWS):
            given = {
                s: options[random.integers(len(options))] for s, options in self.options.items()
            }
            key = tuple(given.values())
            if key not in seen and (deal := self._solved(given)):
                yield deal
                if (count := count + 1) == _DEALS:
                    return
            seen.add(key)


def practice(
    question: str,
    *,
    given: Mapping[Any, Any],
    steps: Sequence[tuple[Any, ...]],
    slips: Mapping[str, Any] | None = None,
    where: Any = True,
) -> None:
    """Set a problem whose numbers can be dealt afresh. Answers are accepted within 1 %.

    In `question`, the name of a given in braces stands for its value, and `$...$` is
    mathematics. `given` maps a symbol to a range `(low, high, unit)`, with a step as a fourth
    entry if the default will not do; or to a list of values; or to one, such as "9.81 m/s²".

    Each of `steps` is `(words, label, unit)` or `(words, symbol, formula, unit)`, as for
    `Working.find`, and the last gives the answer. `slips` maps a hint to the formula for a wrong
    answer. `where` is the condition for a possible machine. Both may use what the steps find.
    """
    problem = _Problem(given, steps, slips or {}, where)
    deals = list(problem.deals(zlib.crc32(question.encode())))
    if len(deals) < _FEWEST:
        raise ValueError(
            f"only {len(deals)} deals of {question[:40]!r} meet the condition, have a real answer, "
            "and keep each slip apart from it: widen the ranges"
        )
    for step, known in zip(problem.steps, deals[0]["stages"], strict=True):
        step.check_unit(known)
    names = [str(symbol) for symbol in given]
    if unstated := [
        name
        for name, options in zip(names, problem.options.values(), strict=True)
        if len(options) > 1 and f"{{{name}}}" not in question
    ]:
        raise ValueError(
            f"the question never states {{{unstated[0]}}}, which changes with the deal"
        )

    hints = list(problem.slips)
    table: list[dict[str, Any]] = [
        {
            "given": [_words(quantity) for quantity in deal["stages"][0].values()],
            "answer": float(f"{deal['answer']:.6g}"),
            "slips": [float(f"{deal['slips'].get(hint, 0):.6g}") or None for hint in hints],
            "working": [
                given_tex(deal["stages"][0]),
                *(
                    step.tex(known)
                    for step, known in zip(problem.steps, deal["stages"], strict=True)
                ),
            ],
        }
        for deal in deals
    ]
    first = table[0]
    slots = {name: f'<b class="mech-given" data-given="{i}">' for i, name in enumerate(names)}
    stated = {name: f"{slots[name]}{escape(first['given'][i])}</b>" for i, name in enumerate(names)}
    words = ["Given:"] + [
        _prose(step[0]) + (f" From ({parsed.number}):" if parsed.number else "")
        for step, parsed in zip(steps, problem.steps, strict=True)
    ]
    working = "".join(
        f"<p>{line}</p><div class='mech-step'>{_mathematics(first['working'][i])}"
        f"<div class='mech-spare' hidden>"
        f"{''.join(_mathematics(deal['working'][i]) for deal in table[1:_WRITTEN_OUT])}"
        "</div><!-- spare --></div>"
        for i, line in enumerate(words)
    )
    last = problem.steps[-1]
    data = json.dumps({"rtol": _RTOL, "hints": hints, "deals": table}, ensure_ascii=False)
    data = data.replace("<", r"\u003c")
    markup = (
        f'<div class="mech-practice"><p>{_prose(question, stated)}</p>'
        '<div class="mech-reply"><label>Answer: <input type="text" size="9" autocomplete="off"> '
        f'{escape(last.unit)}</label> <button type="button" class="mech-mark">Check</button> '
        '<button type="button" class="mech-deal">New numbers</button> '
        '<span role="status" class="tex2jax_ignore"></span></div>'
        f"<details><summary>Show the working</summary>{working}</details>"
        f'<script type="application/json">{data}</script></div>'
        f"<script data-mechlib>{asset('assets/answer.js')}</script>"
    )
    plain = re.sub(r"<[^>]+>", "", _prose(question, stated))
    display(Html(markup, "\n".join([plain, *(f"$ {line} $" for line in first["working"])])))
