"""Build one page alone, into `_build/alone/`, and regenerate its notebook.

Usage: python -m booktools.authoring.chapter NAME
"""

import re
import sys
from pathlib import Path

from jupyter_book.sphinx import build_sphinx

from booktools.pages import ROOT, Page, find
from booktools.site import notebooks


def build_folder(page: Page) -> Path:
    return ROOT / "_build" / "alone" / page.name.replace("/", "-")


def build(page: Page) -> int:
    """Build the page with warnings as errors, and return the exit status."""
    folder = build_folder(page)
    folder.mkdir(parents=True, exist_ok=True)
    toc = folder / "_toc.yml"
    toc.write_text(f"format: jb-book\nroot: book/{page.name}\n", encoding="utf-8")
    # The other pages are absent, so links to them are looked up on disk and not by Sphinx.
    for link in re.findall(r"\]\((?!\w+:)([^)\s#]+\.md)", page.text):
        if not (page.source.parent / link).exists():
            print(f"{page.name}: the link to {link} has no target", file=sys.stderr)
    outcome = build_sphinx(
        ROOT,
        folder / "html",
        use_external_toc=True,
        noconfig=True,
        path_config=ROOT / "_config.yml",
        confdir=ROOT,
        confoverrides={
            "external_toc_path": toc.as_posix(),
            "latex_individualpages": False,
            "suppress_warnings": ["myst.domains", "myst.xref_missing"],
        },
        warningiserror=True,
        keep_going=True,
        quiet=True,
    )
    return 1 if outcome else 0


if __name__ == "__main__":
    chosen = find(" ".join(sys.argv[1:]))
    notebooks.write(chosen)
    if build(chosen):
        sys.exit(f"{chosen.name} did not build.")
    print(f"Open {chosen.html(build_folder(chosen))} in a browser.")
