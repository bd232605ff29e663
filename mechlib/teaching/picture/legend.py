"""The key under a plot, which the still and the live drawing share."""

from collections.abc import Mapping
from typing import Any

from mechlib.teaching._output import lowered
from mechlib.teaching.picture.style import COLOURS


def legend(panel: Mapping[str, Any]) -> str:
    """The key to a plot's labelled curves, as HTML."""
    entries = []
    for shape in panel["shapes"]:
        if shape["text"] and shape["kind"] != "text":
            colour = f"var(--mech-{shape['colour']}, {COLOURS[shape['colour']][0]})"
            dash = " ".join(str(length * shape["width"]) for length in shape["dash"]) or "none"
            sample = (
                f'<path d="M0 6H26" stroke-width="{shape["width"]}" stroke-dasharray="{dash}"/>'
            )
            if shape["kind"] == "dots":
                sample = '<circle cx="13" cy="6" r="3"/>'
            elif shape["fill"] is not None:
                sample = f'<path d="M0 6H26" stroke-width="12" opacity="{shape["fill"]}"/>'
            if tile := shape["hatch"][1]:
                sample += "".join(
                    f'<path d="{tile}" transform="translate({x} 2)" fill="none"/>'
                    for x in (1, 9, 17)
                )
            entries.append(
                f'<span><svg aria-hidden="true" width="26" height="12" style="stroke:{colour};'
                f'fill:{colour}">{sample}</svg> {lowered(shape["text"])}</span>'
            )
    return f'<div class="mech-legend">{" ".join(entries)}</div>' if entries else ""
