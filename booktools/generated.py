"""Markdown gathered from the chapters. A page asks for it with `<!-- generated: NAME -->`."""

import re
from collections.abc import Callable

from booktools.pages import contents

#: The fields of an entry under `errata` in a chapter's front matter.
ERRATUM = ("article", "transcribed", "corrected", "kind", "evidence")
KINDS = ("transcription", "arithmetic", "reasoning", "wording")


def errata() -> str:
    """Each chapter's errata, under a link to it from `book/reference/`."""
    sections = []
    for page in contents():
        entries = page.front_matter.get("errata", [])
        if entries:
            sections.append(f"## {page.title}\n\n[Read the chapter](../{page.name}.md).")
        for entry in entries:
            if set(entry) != set(ERRATUM) or entry["kind"] not in KINDS:
                raise ValueError(
                    f"{page.name}: an erratum needs {ERRATUM}, its kind one of {KINDS}"
                )
            sections.append(
                "**{article}** ({kind})\n\n- As transcribed: {transcribed}\n"
                "- Corrected: {corrected}\n- Evidence: {evidence}".format(**entry)
            )
    return "\n\n".join(sections)


GENERATORS: dict[str, Callable[[], str]] = {"errata": errata}
MARKER = re.compile(r"^<!-- generated: ([\w-]+) -->$", re.M)


def expand(text: str) -> str:
    """Replace each marker in a page's text with what it asks for."""
    return MARKER.sub(lambda marker: GENERATORS[marker[1]](), text)
