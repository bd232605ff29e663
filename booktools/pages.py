"""Find the book's pages and read their front matter."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import yaml

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "_build"


@cache
def _parsed(header: str) -> dict[str, Any]:
    return dict(yaml.load(header, getattr(yaml, "CSafeLoader", yaml.SafeLoader)))


def _toc() -> dict[str, Any]:
    return _parsed((ROOT / "_toc.yml").read_text(encoding="utf-8"))


@dataclass(frozen=True)
class Page:
    """A source file under `book/`. Its `name` is its path from there, without the suffix."""

    name: str

    @classmethod
    def of(cls, docname: str) -> "Page":
        """The page that Sphinx knows by this name."""
        return cls(docname.removeprefix("book/"))

    @property
    def slug(self) -> str:
        return self.name.rpartition("/")[2]

    @property
    def source(self) -> Path:
        return ROOT / "book" / f"{self.name}.md"

    @property
    def notebook(self) -> Path:
        return ROOT / "notebooks" / f"{self.name}.ipynb"

    @property
    def text(self) -> str:
        return self.source.read_text(encoding="utf-8")

    @property
    def title(self) -> str:
        heading = re.search(r"^# (.+)", self.text, re.M)
        return heading[1] if heading else self.slug

    @property
    def short_title(self) -> str:
        """The title that the sidebar gives it."""
        entries = (entry for part in _toc().get("parts", []) for entry in part["chapters"])
        titles = {entry["file"]: entry.get("title") for entry in entries}
        return titles.get(f"book/{self.name}") or self.title

    @property
    def front_matter(self) -> dict[str, Any]:
        header = re.match(r"---\n(.*?)\n---\n", self.text, re.S)
        return _parsed(header[1]) if header else {}

    @property
    def is_set(self) -> bool:
        """Whether the page is a problem set, whose source holds solutions."""
        return self.name.startswith("coursework/") and "kernelspec" in self.front_matter

    @property
    def runs(self) -> bool:
        """Whether the page is a notebook that the build runs."""
        return "kernelspec" in self.front_matter and not self.is_set

    def html(self, build: Path = BUILD) -> Path:
        return build / "html" / "book" / f"{self.name}.html"

    def executed(self, build: Path = BUILD) -> Path:
        return build / "executed" / "book" / f"{self.name}.ipynb"


def contents() -> list[Page]:
    """The pages of `_toc.yml`, in reading order."""
    return [Page.of(_toc()["root"]), *(page for pages in parts().values() for page in pages)]


def parts() -> dict[str, list[Page]]:
    """The pages under each caption of the sidebar."""
    found: dict[str, list[Page]] = {}
    for part in _toc().get("parts", []):
        caption = part.get("caption") or list(found)[-1]
        found.setdefault(caption, []).extend(Page.of(entry["file"]) for entry in part["chapters"])
    return found


def all_pages() -> list[Page]:
    """Every page under `book/`, whether or not `_toc.yml` lists it yet."""
    sources = sorted(path.relative_to(ROOT / "book") for path in (ROOT / "book").rglob("*.md"))
    visible = [path for path in sources if not any(part[0] in "._" for part in path.parts)]
    return [Page(path.with_suffix("").as_posix()) for path in visible]


def find(name: str) -> Page:
    """The page with this name or slug; exits with the choices if there is not exactly one."""
    pages = all_pages()
    found = [p for p in pages if p.name == name] or [p for p in pages if p.slug == name]
    if len(found) != 1:
        choices = ", ".join(page.name for page in found or pages)
        raise SystemExit(f"NAME={name} must name one page. Choose from: {choices}")
    return found[0]
