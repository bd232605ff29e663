"""What a chapter must hold, and what its visible cells may not, read from its source."""

import ast
import builtins
import re
from collections.abc import Iterator

from booktools.pages import Page
from booktools.site.equations import CELL, calls, code

#: The most characters that fit a visible cell's box on a screen 1280 pixels wide.
WIDTH = 84
_FOLDED = re.compile(r"^:tags:.*(hide|remove)-(input|cell)", re.M)
_LAYOUT = re.compile(r"evaluate=False|UnevaluatedExpr|\.args\[|\.atoms\(|\\[A-Za-z]{2}")
_LEAST = {
    r"^#+ Worked example": (2, "worked examples"),
    r"^```\{exercise-start\}": (3, "exercises"),
    r"^practice\(": (3, "practice problems"),
    r"^summary\(": (1, "summary"),
}


def is_lesson(page: Page) -> bool:
    """Whether the page is a chapter."""
    return page.runs and page.name.startswith(("boulanger/", "tiercy/", "poncelet/"))


def _bound(tree: ast.AST) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
            yield node.id
        elif isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.arg):
            yield node.arg
        elif isinstance(node, ast.alias):
            yield (node.asname or node.name).partition(".")[0]


def _rebound(statements: list[ast.stmt]) -> Iterator[str]:
    """The names that a cell itself assigns, outside its functions."""
    for statement in statements:
        if isinstance(statement, ast.FunctionDef):
            yield statement.name
        elif isinstance(statement, ast.For):
            yield from (*_bound(statement.target), *_rebound(statement.body))
        elif isinstance(statement, ast.Assign):
            yield from (name for target in statement.targets for name in _bound(target))


def _read(cell: str) -> set[str]:
    """The names that a cell reads, those in its quoted formulas too."""
    names = {node.id for node in ast.walk(code(cell)) if isinstance(node, ast.Name)}
    quoted = re.findall(r"written=(\[[^\]]*\]|\"[^\"]*\")", cell)
    return names | set(re.findall(r"(?<![\w.])[A-Za-z_]\w*\b(?!\()", " ".join(quoted))) - {"pi"}


def _cell_faults(page: Page) -> Iterator[str]:
    seen = set(dir(builtins))
    for cell in CELL.findall(page.text):
        tree, lines = code(cell), cell.strip().splitlines()
        if _FOLDED.search(cell):
            imports = [s for s in tree.body if isinstance(s, ast.Import | ast.ImportFrom)]
            seen = (seen - set(_rebound(tree.body))) | {n for s in imports for n in _bound(s)}
            continue
        where = f"the visible cell that starts {lines[0][:40]!r}"
        seen |= set(_bound(tree))
        if hidden := _read(cell) - seen:
            yield f"{where} uses {', '.join(sorted(hidden))}, last set in a folded cell or never"
        if trick := _LAYOUT.search(cell):
            yield f"{where} holds LaTeX or a trick of layout: {trick[0]}"
        if long := [line for line in lines if len(line) > WIDTH]:
            yield f"{where} has a line of over {WIDTH} characters: {long[0].strip()[:40]}"


def faults(page: Page) -> Iterator[str]:
    """How a chapter's source falls short of the form."""
    for pattern, (least, name) in _LEAST.items():
        if len(re.findall(pattern, page.text, re.M)) < least:
            yield f"a chapter needs at least {least} {name}"
    if re.search(r"\$\$|\\begin\{", CELL.sub("", page.text)):
        yield "an equation is typed in the prose: build it with sympy and show it"
    for cell in CELL.findall(page.text):
        for call in calls(cell, "check"):
            if not re.fullmatch(r"'[\w-]+'|label", ast.unparse(call.args[1])):
                yield f"check({ast.unparse(call.args[0])}, ...) names no equation by its label"
        for name in (name for name in ("vanishes", "compare") if calls(cell, name)):
            yield f"{name} has no place in a lesson: use show's `written`, or recompute"
    yield from _cell_faults(page)


def long_lines(page: Page) -> Iterator[str]:
    """The lines of code that are too long even for a folded cell."""
    lines = page.text.splitlines()
    for line in (line for cell in CELL.findall(page.text) for line in cell.splitlines()):
        if len(line) > 120:
            yield f"line {lines.index(line) + 1} has {len(line)} characters, and 120 is the most"
