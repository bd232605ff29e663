"""A box that tells the reader whether a number is right, with no kernel behind it."""

import json
import math
from collections.abc import Mapping
from html import escape
from typing import Any

from IPython.display import display

from mechlib.teaching._output import Html, asset
from mechlib.units import from_si


def answer_box(
    label: str,
    answer: Any,
    *,
    unit: str = "",
    rtol: float = 0.01,
    slips: Mapping[str, Any] | None = None,
) -> None:
    """Ask for a number in `unit`, and accept it within `rtol` of `answer`, which is in SI.

    `slips` maps a hint to the wrong answer (in SI) that should bring it up. The answer is in
    the page's source, so this is for self-study and not for marks.
    """
    right = float(from_si(float(answer), unit))
    wrong = {hint: float(from_si(float(value), unit)) for hint, value in (slips or {}).items()}
    if not all(map(math.isfinite, [right, *wrong.values()])):
        raise ValueError(f"{label}: the answer and its slips must be finite")
    for hint, value in wrong.items():
        if abs(value - right) <= 2 * rtol * abs(right):
            raise ValueError(f"{label}: the slip {hint!r} cannot be told from the right answer")
    key = escape(json.dumps({"answer": right, "rtol": rtol, "slips": wrong}))
    markup = (
        f'<div class="mech-answer" data-key="{key}"><label>{escape(label)} '
        f'<input type="text" size="9" autocomplete="off"> {escape(unit)}</label> '
        '<button type="button">Check</button> <span role="status"></span></div>'
        f"<script data-mechlib>{asset('assets/answer.js')}</script>"
    )
    display(Html(markup, f"{label} ______ {unit}".strip()))
