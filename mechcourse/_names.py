"""Tell whose a file is, from the way that Moodle, Canvas or a person has named it."""

import hashlib
import re
import unicodedata
from dataclasses import dataclass

_MOODLE = re.compile(r"(?P<name>.+?)_(?P<id>\d+)_assignsubmission_")
_CANVAS = re.compile(r"(?P<name>.+?)_(?:(?i:late)_)?(?P<id>\d+)_(?P<upload>\d{3,})_.")
_ENDING = re.compile(r"(\.(ipynb|json|txt|zip|pdf|html|py|docx?))+$", re.I)
_COPY = re.compile(r"\s*\(\d+\)|[ _-]*(?<![^\W_])(copy( of)?\s*\d*|final|v\d+)(?![^\W_])", re.I)
_NOBODY = re.compile(
    r"(untitled|notebook|homework|hw|coursework|assignment|submission|solutions?|answers?|my"
    r"|problem|set|[\W_]|\d{1,2}(?!\d))*+",
    re.I,
)


@dataclass(frozen=True)
class Student:
    name: str
    lms_id: str = ""

    @property
    def id(self) -> str:
        """A name that is safe in a path or an address, and the same in every run."""
        spelling = re.sub(r"[\s_-]+", "-", self.name.casefold())
        letters = unicodedata.normalize("NFKD", spelling).encode("ascii", "ignore").decode()
        slug = re.sub(r"[^a-z0-9]+", "-", letters)[:40].strip("-") or "student"
        if self.lms_id:
            return f"{slug}-{self.lms_id[:20]}"
        digest = hashlib.sha256(spelling.encode()).hexdigest()[:6]
        return slug if slug == spelling else f"{slug}-{digest}"


def upload_order(parts: tuple[str, ...]) -> tuple[int, int]:
    """Canvas's upload number and a browser's `(2)`: either is higher on a later copy."""
    canvas, copy = _CANVAS.match(parts[-1]), re.search(r"\((\d+)\)", parts[-1])
    return int(canvas["upload"]) if canvas else 0, int(copy[1]) if copy else 0


def _person(text: str, set_name: str) -> str:
    """What is left of a file's or folder's name without the set's name and marks of copying."""
    topic = re.sub("[-_]", "[-_ ]?", set_name.removeprefix("set-"))
    title = rf"(?<![^\W_])(set[-_ ]?)?{topic}(?![^\W_])"
    text = _COPY.sub("", re.sub(title, " ", _ENDING.sub("", text), flags=re.I))
    text = " ".join(text.replace("_", " ").split()).strip(" -.,")
    return "" if _NOBODY.fullmatch(text) else text


def identify(parts: tuple[str, ...], shared: int, typed: str, set_name: str) -> Student | None:
    """The file's owner. Its first `shared` folders hold everyone's files, so they come last."""
    for pattern in (_MOODLE, _CANVAS):
        for part in parts:
            if found := pattern.match(part):
                return Student(found["name"].strip(), found["id"])
    names = [*(_person(part, set_name) for part in parts[shared:]), typed]
    return next((Student(name) for name in names if name), None)
