"""Errata and French terms from the chapters' front matter, and the old units from mechlib."""

import re
import unicodedata
from collections import defaultdict

from booktools.pages import Page, contents
from booktools.reference.anchors import RESULT, results
from booktools.site import equations
from mechlib.units import to_si

#: The fields of an entry under `errata` in a chapter's front matter.
ERRATUM = ("article", "transcribed", "corrected", "kind", "evidence")
KINDS = ("transcription", "arithmetic", "reasoning", "wording")

_OLD_UNITS = [
    ("kgf", "kilogram-force, which the sources write kg", "N"),
    ("kgf·m", "kilogrammetre, for work and for torque", "J"),
    ("horse", "*cheval*, 75 kgf·m/s", "W"),
    ("kgf/m²", "stress, in Poncelet", "Pa"),
    ("kgf/cm²", "pressure or stress", "kPa"),
    ("kgf/mm²", "stress, in Boulanger", "MPa"),
    ("rpm", "turns a minute", "rad/s"),
    ("dyn", "force, in Wilberforce's measurements", "N"),
    ("erg", "work, likewise", "J"),
]


def _linked(page: Page, text: str) -> str:
    """Aim an erratum's references at its chapter: to equations, and to results by their ids."""
    known = results(page)
    text = equations.REFERENCE.sub(
        lambda found: f"[](../{equations.linked(page, found[1]).name}.md#eq-{found[2]})", text
    )
    return re.sub(
        RESULT, lambda id_: f"[{id_[0]}](#{known[id_[0]]})" if id_[0] in known else id_[0], text
    )


def errata() -> str:
    """Each chapter's errata, under a link to it from `book/reference/`."""
    sections = []
    for page in contents():
        entries = page.front_matter.get("errata") or []
        if entries:
            sections.append(f"## {page.title}\n\n[Read the chapter](../{page.name}.md).")
        for entry in entries:
            if set(entry) != set(ERRATUM) or entry["kind"] not in KINDS:
                raise ValueError(f"{page.name}: an erratum has {ERRATUM}, and a kind in {KINDS}")
            text = (
                "**{article}** ({kind})\n\n- As transcribed: {transcribed}\n"
                "- Corrected: {corrected}\n- Evidence: {evidence}".format(**entry)
            )
            sections.append(_linked(page, text))
    return "\n\n".join(sections)


def glossary() -> str:
    """Each French term once, with the meanings that the chapters give it."""
    meanings: dict[str, dict[str, str]] = defaultdict(dict)
    for page in contents():
        for french, english in (page.front_matter.get("terms") or {}).items():
            meanings[french].setdefault(english, f"[{page.short_title}](../{page.name}.md)")

    def alphabetical(term: str) -> bytes:
        return unicodedata.normalize("NFD", term.lower()).encode("ascii", "ignore")

    rows = []
    for french in sorted(meanings, key=alphabetical):
        senses = meanings[french]
        fullest = [s for s in senses if not any(s != other and s in other for other in senses)]
        rows.append(f"| *{french}* | {'; '.join(fullest)} | {next(iter(senses.values()))} |")
    return "\n".join(["| French | English | First met in |\n|---|---|---|", *rows])


def old_units() -> str:
    """The sources' units in SI."""
    rows = [
        f"| {unit} | {meaning} | {to_si(1, unit) / to_si(1, si):.6g} {si} |"
        for unit, meaning, si in _OLD_UNITS
    ]
    return "\n".join(["| Unit | What it is | In SI |\n|---|---|---|", *rows])
