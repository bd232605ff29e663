"""What every benchmark shares: the form of a result, and the choice of pages."""

import os

from booktools.pages import Page, contents

#: What was measured, its value, and the target that it meets or misses.
Row = tuple[str, str, bool]


def chosen_pages() -> list[Page]:
    """Every page, or those whose slugs the variable PAGES lists."""
    chosen = os.environ.get("PAGES", "").split()
    return [page for page in contents() if page.slug in chosen or not chosen]
