"""Markdown gathered from the chapters. A page asks for it with `<!-- generated: NAME -->`."""

import re
from collections.abc import Callable
from pathlib import Path

from booktools.reference import api, concordance, formulas, gallery, notes

GENERATORS: dict[str, Callable[[], str]] = {
    "api": api.api,
    "concordance": concordance.concordance,
    "errata": notes.errata,
    "explorers": gallery.explorers,
    "glossary": notes.glossary,
    "units": notes.old_units,
}
#: These need what the chapters put out, and so the folder of a build that has run them.
FROM_OUTPUTS: dict[str, Callable[[Path | None], str]] = {
    "formulas": formulas.formulas,
    "glimpse": gallery.glimpse,
    "machines": gallery.gallery,
}
MARKER = re.compile(r"^<!-- generated: ([\w-]+) -->$", re.M)


def needs_outputs(text: str) -> bool:
    return any(name in FROM_OUTPUTS for name in MARKER.findall(text))


def expand(text: str, build: Path | None = None) -> str:
    """Replace each marker in a page's text with what it asks for."""

    def filled(marker: re.Match[str]) -> str:
        name = marker[1]
        return FROM_OUTPUTS[name](build) if name in FROM_OUTPUTS else GENERATORS[name]()

    return MARKER.sub(filled, text)
