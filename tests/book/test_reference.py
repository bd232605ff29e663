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
        for link in set(
            re.findall(r'<(?:a|img|image)\s[^>]*?(?:href|src)="([^"]+)"', read(page.html()))
        ):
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


def test_no_page_is_over_a_megabyte(site):
    assert [page.name for page in contents() if page.html().stat().st_size > 1e6] == []


def test_the_gallery_lists_every_explorer_and_shows_every_solid_one_and_every_named_figure(site):
    gallery = read(site / "book/reference/gallery.html")
    chapters = [read(page.html()) for page in contents() if page.name != "index"]
    explorers = [part for text in chapters for part in text.split('<div class="explorer')[1:]]
    assert len(set(re.findall(r'href="[^"]*-explorer-\d+"', gallery))) == len(explorers)
    solids = sum("<image " in explorer.partition("</figure>")[0] for explorer in explorers)
    named = sum(len(re.findall(r'id="[\w-]+-machine-\d+"', text)) for text in chapters)
    assert gallery.count('class="mech-thumbnail"') == solids + named
    assert solids > 20 and ">A horse gin<" in gallery


def test_the_formula_sheet_links_every_equation_of_every_summary(site):
    sheet, count = read(site / "book/reference/formulas.html"), 0
    for page in contents():
        for table in re.findall(
            r'<table class="[^"]*mech-summary.*?</table>', read(page.html()), re.S
        ):
            for row in re.findall(r"<tr.*?</tr>", table, re.S)[1:] if page.runs else ():
                anchor, formula = re.search(
                    r'href="(#[^"]+)".*?(\\displaystyle.*?)</span>', row, re.S
                ).groups()
                assert re.search(
                    rf'{page.slug}.html{anchor}".{{0,200}}{re.escape(formula)}', sheet, re.S
                )
                count += 1
    assert count == sheet.count("displaystyle") > 100
