"""The formula sheet: every chapter's summary, from its executed notebook."""

from pathlib import Path

from booktools.authoring.form import is_lesson
from booktools.pages import Page, parts
from booktools.site.equations import anchor
from booktools.site.executed import recorded
from mechlib.teaching._summary import key_table


def _chapter(page: Page, build: Path) -> str:
    key = key_table(recorded(page, build, "summary")[0], lambda label: anchor(page, label))
    symbols = " · ".join(
        f"{symbol} {meaning}" + ("" if unit == "none" else f" ({unit})")
        for symbol, meaning, unit in recorded(page, build, "symbols")[0]
    )
    table = "\n".join(["```{table}", ":class: mech-summary", "", key.data, "```"])
    return f"````{{div}} mech-sheet\n{table}\n\n**Symbols:** {symbols}.\n````"


def formulas(build: Path | None) -> str:
    """With no build, as in a notebook, it can only lead to each chapter's own summary."""
    sections = []
    for caption, pages in parts().items():
        lessons = [page for page in pages if is_lesson(page)]
        sections += [f"## {caption}"] if lessons else []
        for page in lessons:
            link = f"[{page.short_title}](../{page.name}.md)"
            if build is None or not page.executed(build).exists():
                sections.append(f"- {link} has its equations under *Summary*.")
            else:
                sections += [f"### {link}", _chapter(page, build)]
    return "\n\n".join(sections)
