"""Every article of the three works, with its results and its place in the book."""

import re
from collections import defaultdict

from booktools.pages import Page, contents
from booktools.reference.anchors import results

#: The prefix of a result's id, with the heading, the prefix of a citation and the last article.
WORKS = {
    "B": ("Boulanger", "", 20),
    "T": ("Tiercy", "", 3),
    "P1.": ("Poncelet, section I", "I.", 46),
    "P2.": ("Poncelet, section II", "II.", 163),
    "P3.": ("Poncelet, section III", "III.", 128),
    "P4.": ("Poncelet, section IV", "IV.", 52),
}
_SECTIONS = {cited: work for work, (_, cited, _) in WORKS.items() if cited}


def articles(page: Page) -> list[tuple[str, int]]:
    """The articles in a page's front matter, such as "7, 11" or "II.84-94, 96"."""
    found = []
    for author, listing in page.front_matter.get("articles", {}).items():
        work = author[0]
        for entry in str(listing).split(","):
            span = re.fullmatch(r"([IV]+\.)?(\d+)(?:-(\d+))?", entry.strip())
            if span is None or (work := _SECTIONS.get(span[1], work)) not in WORKS:
                raise ValueError(f"{page.name}: cannot read the articles {author} {entry!r}")
            found += [(work, n) for n in range(int(span[2]), int(span[3] or span[2]) + 1)]
    return found


def concordance() -> str:
    """A table for each work. Neighbouring articles with no result of their own share a row."""
    homes: dict[tuple[str, int], list[Page]] = defaultdict(list)
    for page in contents():
        for article in articles(page):
            homes[article].append(page)
    links: dict[tuple[str, int], dict[str, str]] = defaultdict(dict)
    for page in contents():
        for result, label in results(page).items():
            work, number = re.findall(r"(P\d\.|[BT])(\d+)", result)[0]
            article = work, int(number)
            if page in homes[article] or result not in links[article]:
                links[article][result] = f"[{result}](#{label})"

    tables = []
    for work, (heading, cited, last) in WORKS.items():
        rows: list[tuple[int, int, str, str]] = []
        for number in range(1, last + 1):
            place = "; ".join(
                f"[{p.title.partition(':')[0]}](../{p.name}.md)" for p in homes[work, number]
            )
            found = ", ".join(link for _, link in sorted(links[work, number].items()))
            joins = not found and rows and rows[-1][2:] == (place, "")
            rows.append((rows.pop()[0] if joins else number, number, place, found))
        lines = [
            f"| {cited}{first}{f'–{end}' if end > first else ''} | {place or '—'} | {found or '—'} |"
            for first, end, place, found in rows
        ]
        head = f"## {heading}\n\n| Article | Chapter | Results |\n|---|---|---|"
        tables.append("\n".join([head, *lines]))
    return "\n\n".join(tables)
