"""The generated pages, and every link of the built site."""

import re
from functools import cache
from html import unescape
from urllib.parse import unquote, urlsplit

from booktools.pages import contents
from booktools.reference.concordance import WORKS, articles


def test_every_article_has_a_place_in_the_book():
    covered = {article for page in contents() for article in articles(page)}
    expected = {(work, n) for work, (_, _, last) in WORKS.items() for n in range(1, last + 1)}
    assert covered == expected


@cache
def read(path):
    return path.read_text(encoding="utf-8")


def test_no_internal_link_is_broken(site):
    broken, count = [], 0
    for page in contents():
        for link in set(re.findall(r'<(?:a|img)\s[^>]*?(?:href|src)="([^"]+)"', read(page.html()))):
            parts = urlsplit(unescape(link))
            if parts.scheme:
                continue
            count += 1
            target = (
                (page.html().parent / unquote(parts.path)).resolve() if parts.path else page.html()
            )
            anchor = f'id="{unquote(parts.fragment)}"'
            if not target.exists() or (parts.fragment and anchor not in read(target)):
                broken.append(f"{page.name}: {link}")
    assert count > len(contents())
    assert broken == []


def test_the_gallery_shows_every_explorer(site):
    chapters = [page for page in contents() if page.name != "index"]
    explorers = sum(read(page.html()).count('<div class="explorer') for page in chapters)
    assert read(site / "book/reference/gallery.html").count('class="mech-thumbnail"') == explorers
