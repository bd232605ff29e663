"""Print the single-page build of the book to `_build/book.pdf`.

Usage: python -m booktools.pdf, after `jupyter-book build . --builder singlehtml`
"""

import shutil
import sys

from booktools.browser import chromium, tab
from booktools.pages import ROOT

_FOOTER = '<div style="width:100%;font-size:8px;text-align:center" class="pageNumber"></div>'

# Sphinx writes a link into another page as #document-NAME#label, which leads nowhere. Mend
# those, unfold the solutions, start each chapter on a new page, and shrink over-wide equations.
_PREPARE = """() => {
  for (const link of document.querySelectorAll("article a[href*='#']:not([href^='http'])"))
    link.setAttribute("href", "#" + link.getAttribute("href").split("#").at(-1));
  for (const folded of document.querySelectorAll(".toggle-hidden")) folded.classList.remove("toggle-hidden");
  const contents = document.createElement("section");
  contents.className = "mech-chapter";
  contents.appendChild(document.createElement("h2")).textContent = "Contents";
  const starts = [...document.querySelectorAll("article span[id^='document-']")];
  for (const start of starts) {
    const chapter = start.nextElementSibling;
    chapter.classList.add("mech-chapter");
    chapter.prepend(start);
    const entry = contents.appendChild(document.createElement("div")).appendChild(document.createElement("a"));
    entry.href = `#${start.id}`;
    entry.textContent = chapter.querySelector("h2").innerText.replace(/#$/, "");
  }
  starts[0].parentNode.before(contents);
  for (const picture of document.images) picture.loading = "eager";
  for (const block of document.querySelectorAll("article div.math")) {
    const excess = block.scrollWidth / block.clientWidth;
    if (excess > 1) block.style.zoom = 0.98 / excess;
  }
  return Promise.all([...document.images].map((picture) => picture.decode().catch(() => {})));
}"""


def main() -> int:
    # The page is written under book/, but addresses its scripts as if it were at the top.
    folder = ROOT / "_build" / "singlehtml"
    source = shutil.copyfile(folder / "book" / "index.html", folder / "book.html")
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
    problems = [problem for problem in opened.problems if "searchindex.js" not in problem]
    print(*problems, f"Open {target}.", sep="\n")
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
