import csv
import re
import textwrap

import pytest

from booktools.pages import Page
from mechcourse._command import main
from mechcourse._sets import read_set


@pytest.fixture(scope="session")
def hoist_text():
    """The example set on the instructors' page."""
    page = Page("coursework/for-instructors").text
    return textwrap.dedent(re.search(r"^    ---\n(?:    .*\n|\n)+", page, re.M)[0])


@pytest.fixture
def hoist(hoist_text):
    return read_set(hoist_text, "set-hoist")


@pytest.fixture
def grade(tmp_path):
    """Run the grading command, and return the CSV's rows by name."""

    def run(name, submissions, *options):
        course = tmp_path / "course"
        assert main(list(map(str, ["grade", name, submissions, "--course", course, *options]))) == 0
        with open(course / "grades" / f"{name}.csv", encoding="utf-8-sig", newline="") as file:
            return {row["name"]: row for row in csv.DictReader(file)}

    return run
