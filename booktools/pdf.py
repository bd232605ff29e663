"""Print the single-page build of the book to `_build/book.pdf`.

Usage: python -m booktools.pdf, after `jupyter-book build . --builder singlehtml`
"""

import sys

from booktools.browser import chromium, tab
from booktools.pages import ROOT

_FOOTER = '<div style="width:100%;font-size:8px;text-align:center" class="pageNumber"></div>'

# Sphinx writes a link into another page as #document-NAME#label, which leads nowhere.
_PREPARE = """() => {
  for (const link of document.querySelectorAll("article a[href*='#']:not([href^='http'])"))
    link.setAttribute("href", "#" + link.getAttribute("href").split("#").at(-1));
  for (const folded of document.querySelectorAll(".toggle-hidden")) folded.classList.remove("toggle-hidden");
  for (const picture of document.images) picture.loading = "eager";
  for (const block of document.querySelectorAll("article div.math")) {
    const excess = block.scrollWidth / block.clientWidth;
    if (excess > 1) block.style.zoom = 0.98 / excess;
  }
  return Promise.all([...document.images].map((picture) => picture.decode().catch(() => {})));
}"""


def main() -> int:
    source = ROOT / "_build" / "singlehtml" / "book" / "index.html"
    target = ROOT / "_build" / "book.pdf"
    with chromium() as browser, tab(browser, source, 800, patience=900) as opened:
        opened.page.emulate_media(media="print")
        opened.page.evaluate(_PREPARE)
        opened.page.pdf(
            path=target,
            format="A4",
            scale=0.84,
            margin={"top": "15mm", "bottom": "17mm", "left": "16mm", "right": "16mm"},
            print_background=True,
            display_header_footer=True,
            header_template="<span></span>",
            footer_template=_FOOTER,
            outline=True,
            tagged=True,
        )
    print(*opened.problems, f"Open {target}.", sep="\n")
    return 1 if opened.problems else 0


if __name__ == "__main__":
    sys.exit(main())
