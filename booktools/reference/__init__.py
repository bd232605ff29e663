"""Markdown gathered from the chapters. A page asks for it with `<!-- generated: NAME -->`."""

import re
from collections.abc import Callable

from booktools.reference import api, concordance, gallery, notes

GENERATORS: dict[str, Callable[[], str]] = {
    "api": api.api,
    "concordance": concordance.concordance,
    "errata": notes.errata,
    "gallery": gallery.gallery,
    "glossary": notes.glossary,
    "units": notes.old_units,
}
MARKER = re.compile(r"^<!-- generated: ([\w-]+) -->$", re.M)


def expand(text: str) -> str:
    """Replace each marker in a page's text with what it asks for."""
    return MARKER.sub(lambda marker: GENERATORS[marker[1]](), text)
