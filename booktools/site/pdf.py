"""Print each page of the built site, and bind them as `_build/book.pdf`.

Usage: python -m booktools.site.pdf, after the site has been built
"""

import io
import re
import sys
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser
from pypdf import PdfReader

from booktools.browser import chromium, tab, unfold
from booktools.pages import BUILD, Page, contents, parts
from booktools.site.binding import Section, bind

_SCALE = 0.84
_PAPER = """@page { size: A4; margin: 15mm 16mm 17mm; @bottom-center { content: counter(page); font: 9pt sans-serif } }
@page :first { counter-set: page %d }"""
_CONTENTS = """<!doctype html><meta charset="utf-8"><style>
@page { size: A4; margin: 20mm 25mm }
body { font: 13pt/1.6 sans-serif } h1 { font-size: 32pt } h3 { margin: 1em 0 0.2em; break-after: avoid }
a { display: flex; gap: 0.5em; color: inherit; text-decoration: none }
a i { flex: 1; margin-bottom: 0.45em; border-bottom: 1px dotted }
</style>"""

# Draw each solid again at print's resolution, shrink over-wide equations, and link to each id that
# another page needs, since Chromium records where an id is only if its own page links to it.
_PREPARE = """(ids) => {
  for (const picture of document.querySelectorAll(".mech-alive")) {
    const stills = picture.querySelectorAll(".mech-still image");
    picture.explorer.view.panels.filter((panel) => panel.paint).forEach((panel, i) => {
      [panel.width, panel.height] = [stills[i].width.baseVal.value, stills[i].height.baseVal.value];
      panel.paint(3);
      const pen = panel.canvas.getContext("2d");
      Object.assign(pen, { globalCompositeOperation: "destination-over", fillStyle: "white" });
      pen.fillRect(0, 0, panel.canvas.width, panel.canvas.height);
      stills[i].setAttribute("href", panel.canvas.toDataURL("image/jpeg", 0.88));
    });
  }
  for (const block of document.querySelectorAll("article div.math, article table")) {
    const room = block.matches("table") ? block.parentNode.clientWidth : block.clientWidth;
    if (block.scrollWidth > room) block.style.zoom = (0.98 * room) / block.scrollWidth;
  }
  for (const id of ids) {
    document.querySelector("article").appendChild(document.createElement("a")).href = `#${id}`;
  }
  for (const picture of document.images) picture.loading = "eager";
  return Promise.all([...document.querySelectorAll("img, image")].map((picture) => picture.decode().catch(() => {})));
}"""


def _linked_ids(pages: list[Page]) -> dict[str, set[str]]:
    """The ids that other pages link to, by the slug of the page that has them."""
    wanted: dict[str, set[str]] = {page.slug: set() for page in pages}
    for page in pages:
        markup = page.html().read_text(encoding="utf-8")
        for slug, name in re.findall(r'href="[^":]*?([\w-]+)\.html#([^"]+)"', markup):
            wanted.get(slug, set()).add(name)
    return wanted


def _printed(browser: Browser, page: Page, number: int, ids: set[str]) -> Section:
    with tab(browser, page.html(), 800, whole=True, color_scheme="light") as opened:
        unfold(opened.page)
        opened.page.emulate_media(media="print")
        opened.page.add_style_tag(content=_PAPER % number)
        opened.page.evaluate("() => document.fonts.ready")
        opened.page.evaluate(_PREPARE, sorted(ids))
        title = opened.page.locator("article section h1").first.text_content() or page.title
        data = opened.page.pdf(prefer_css_page_size=True, scale=_SCALE, print_background=True)
    if opened.problems:
        sys.exit("\n".join([f"{page.name} did not print:", *opened.problems]))
    return Section(page.html().as_uri(), title.rstrip("#"), PdfReader(io.BytesIO(data)), number)


def _contents(
    browser: Browser, sections: dict[Page, Section], captions: dict[Page, str]
) -> Section:
    first, *_ = sections.values()
    markup = f"{_CONTENTS}<h1>{escape(first.title)}</h1><h2>Contents</h2>"
    for page, section in sections.items():
        markup += f"<h3>{escape(captions[page])}</h3>" if page in captions else ""
        markup += f'<a href="{section.address}">{escape(section.title)}<i></i>{section.number}</a>'
    with TemporaryDirectory() as folder:
        path = Path(folder, "contents.html")
        path.write_text(markup, encoding="utf-8")
        with tab(browser, path) as opened:
            data = opened.page.pdf(prefer_css_page_size=True, scale=_SCALE)
    return Section("", "Contents", PdfReader(io.BytesIO(data)), 0)


def print_book(browser: Browser, pages: list[Page], target: Path) -> None:
    """Write these pages of the built site as one PDF, with its contents."""
    wanted, number, sections = _linked_ids(pages), 1, {}
    for page in pages:
        print(f"page {number}: {page.name}", flush=True)
        sections[page] = _printed(browser, page, number, wanted[page.slug])
        number += len(sections[page].reader.pages)
    captions = {members[0]: caption for caption, members in parts().items()}
    bind(_contents(browser, sections, captions), list(sections.values()), target)


if __name__ == "__main__":
    with chromium() as opened_browser:
        print_book(opened_browser, contents(), BUILD / "book.pdf")
    print(f"Open {BUILD / 'book.pdf'}.")
