"""The student's version of a problem set: the only one that the site and `notebooks/` may hold."""

from nbformat import NotebookNode

from booktools.pages import Page


def notebook(page: Page) -> NotebookNode:
    # nbgrader takes seconds to import, and most pages do not need it.
    from mechcourse._drawings import attach_drawings
    from mechcourse._sets import read_set
    from mechcourse._student import student_version

    source = read_set(page.text, page.slug)
    if missing := attach_drawings(source, page.source.parent):
        raise SystemExit(
            f"{page.name}: {missing[0]} is missing: run python -m booktools.authoring.drawings"
        )
    return student_version(source)


def markdown(page: Page) -> str:
    """The handout as a plain page, whose code is shown and never run."""
    from mechcourse._sets import NAME_CELL

    blocks = []
    for cell in notebook(page).cells:
        if cell.cell_type == "code":
            blocks.append(f"```python\n{cell.source}\n```")
        elif cell.id != NAME_CELL and "nbgrader" not in cell.metadata:
            blocks.append(cell.source.replace("](attachment:drawings-", "](drawings/"))
    return "\n\n".join(blocks) + "\n"


def filled_in(source: NotebookNode, changes: dict[str, str] | None = None) -> NotebookNode:
    """A simulated submission: the handout with the model answers, and then `changes` by cell id."""
    from mechcourse._student import student_version

    submission = student_version(source)
    for cell, model in zip(submission.cells, source.cells, strict=True):
        if cell.metadata.get("nbgrader", {}).get("solution"):
            cell.source = model.source
        cell.source = (changes or {}).get(cell.id, cell.source)
    return submission
