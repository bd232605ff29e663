"""A short book, printed from three pages of the site."""

import re

import pytest
from pypdf import PdfReader

from booktools.pages import Page
from booktools.site.pdf import print_book


@pytest.fixture(scope="module")
def book(browser, site, tmp_path_factory):
    path = tmp_path_factory.mktemp("pdf") / "book.pdf"
    print_book(browser, [*map(Page, ("index", "tiercy/fusee", "reference/notation"))], path)
    return PdfReader(path)


def destinations(book, sheet):
    links = [link.get_object() for link in sheet["/Annots"]]
    assert not any("file:" in str(link.get("/A")) for link in links)
    return [
        book.get_page_number(link["/Dest"][0].get_object()) for link in links if "/Dest" in link
    ]


def test_contents_numbers_links_and_stills(book):
    numbers = [
        int(line.split()[-1])
        for line in book.pages[0].extract_text().splitlines()
        if line[-1].isdigit()
    ]
    assert numbers == sorted(set(numbers)) == destinations(book, book.pages[0])
    for number, title in zip(numbers, ("Flywheels", "The fusee", "Notation"), strict=True):
        lines = book.pages[number].extract_text().splitlines()
        assert (str(number) in lines, book.page_labels[number]) == (True, str(number))
        assert any(title in line for line in lines)
    assert numbers[1] in destinations(book, book.pages[1])

    chapter = book.pages[numbers[1] : numbers[2]]
    assert re.search(r"\(12\)", "".join(sheet.extract_text() for sheet in chapter))
    assert max(image.image.width for sheet in chapter[:2] for image in sheet.images) == 1980
