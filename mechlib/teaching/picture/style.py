"""The one style of every picture, shared by the page's renderer and matplotlib's."""

from typing import Any

#: Each colour on a light page and on a dark one.
COLOURS = {
    "ink": ("#22282f", "#dfe3e8"),
    "grey": ("#666e78", "#9ca4af"),
    "blue": ("#0b66b3", "#66b3f5"),
    "orange": ("#b85400", "#ffa552"),
    "green": ("#0a7a55", "#4cd0a0"),
    "red": ("#c22b3d", "#ff8591"),
    "purple": ("#8444b5", "#cc9df2"),
}
PAPER = ("#fffffe", "#14181e")

#: Dash patterns, in line widths.
DASHES: dict[str, list[float]] = {
    "solid": [],
    "dashed": [4, 2.5],
    "dotted": [1, 2],
    "dashdot": [5, 2, 1, 2],
}

#: The direction in which a label stands off from its point, with y upwards.
SIDES = {
    "centre": (0, 0),
    "above": (0, 1),
    "below": (0, -1),
    "left": (-1, 0),
    "right": (1, 0),
    "above left": (-1, 1),
    "above right": (1, 1),
    "below left": (-1, -1),
    "below right": (1, -1),
}

#: Hatching that tells a plot's labelled areas apart, in order: matplotlib's code, and an SVG tile.
HATCHES = [
    ("", ""),
    ("//", "M0 8L8 0"),
    ("\\\\", "M0 0L8 8"),
    ("||", "M4 0V8"),
    ("--", "M0 4H8"),
]

#: Colours that a plot hands to its labelled curves, in order.
SERIES = ("blue", "orange", "green", "purple", "red")

#: Sizes in pixels: text, a label's stand-off, and a plot's left, right, top and bottom margins.
METRICS: dict[str, Any] = {"font": 13, "gap": 6, "margins": [54, 14, 8, 40]}


def colour_rules() -> str:
    """CSS that defines the colours for the light and dark themes of the site and JupyterLab."""
    named = {**COLOURS, "paper": PAPER}
    light, dark = (
        " ".join(f"--mech-{name}: {pair[theme]};" for name, pair in named.items())
        for theme in (0, 1)
    )
    dark_page = 'html[data-theme="dark"], body[data-jp-theme-light="false"]'
    return f":root {{ {light} }}\n@media screen {{ {dark_page} {{ {dark} }} }}\n"
