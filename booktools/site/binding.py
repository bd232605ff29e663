"""Join printed pages of the site into one PDF, whose links lead within it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pypdf import PdfReader, PdfWriter
from pypdf.constants import PageLabelStyle
from pypdf.generic import ArrayObject, NameObject


@dataclass(frozen=True)
class Section:
    """One page of the site, printed. `number` is the one at the foot of its first sheet."""

    address: str
    title: str
    reader: PdfReader
    number: int


def _places(section: Section, sheets: list[Any]) -> dict[str, ArrayObject]:
    """Where the section's own address leads in the bound book, and that of each of its ids."""
    places = {section.address: ArrayObject([sheets[0].indirect_reference, NameObject("/Fit")])}
    for name, place in section.reader.named_destinations.items():
        sheet = sheets[section.reader.get_destination_page_number(place) or 0]
        address = f"{section.address}#{name.removeprefix('/')}"
        places[address] = ArrayObject([sheet.indirect_reference, *place.dest_array[1:]])
    return places


def _relink(sheet: Any, address: str, places: dict[str, ArrayObject]) -> None:
    """Aim a sheet's links at the bound book, and drop those to files of the site that it lacks."""
    kept = ArrayObject()
    for reference in sheet.get("/Annots", []):
        link = reference.get_object()
        own = link.get("/Dest")
        target = f"{address}#{own.removeprefix('/')}" if own else link["/A"]["/URI"]
        if target.startswith("file:"):
            place = places.get(target) or places.get(target.partition("#")[0])
            if place is None:
                continue
            link.pop("/A", None)
            link[NameObject("/Dest")] = place
        kept.append(reference)
    sheet[NameObject("/Annots")] = kept


def bind(contents: Section, sections: list[Section], target: Path) -> None:
    """Write the book. A viewer numbers its sheets as they are printed, and the contents in roman."""
    book, places, every = PdfWriter(), {}, []
    for section in (contents, *sections):
        sheets = [book.add_page(sheet) for sheet in section.reader.pages]
        places.update(_places(section, sheets))
        every += [(sheet, section.address) for sheet in sheets]
        book.add_outline_item(title=section.title, page_number=sheets[0])
    for sheet, address in every:
        _relink(sheet, address, places)
    front = len(contents.reader.pages)
    book.set_page_label(0, front - 1, PageLabelStyle.LOWERCASE_ROMAN)
    book.set_page_label(front, len(every) - 1, PageLabelStyle.DECIMAL)
    book.add_metadata({"/Title": sections[0].title})
    book.write(target)
