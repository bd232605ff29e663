"""The pins, the floors and the install advice. `make pins` and `make floors` try them in full."""

import re
import runpy
import sys
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

from booktools.install.floors import requirements
from booktools.install.pins import BOOK, PYTHONS, TEST, pins
from booktools.pages import ROOT

BOOK_EXTRAS = ("teaching", "measurements", "coursework", "book")


def pinned(*paths):
    lines = [line for path in paths for line in pins(path.read_text(encoding="utf-8"))]
    return {pin.name: pin for pin in map(Requirement, lines)}


@pytest.mark.parametrize(("extras", "paths"), [(BOOK_EXTRAS, [BOOK]), (["dev"], [BOOK, TEST])])
def test_the_pins_meet_the_ranges(extras, paths):
    chosen = pinned(*paths)
    for need in requirements(*extras):
        pin = chosen.get(canonicalize_name(need.name))
        assert pin and next(iter(pin.specifier)).version in need.specifier, f"{need}: make pins"


def test_the_book_installs_no_test_tool_and_no_pin_names_a_host():
    assert not {"hypothesis", "mypy", "playwright", "pytest", "ruff", "uv"} & set(pinned(BOOK))
    for path in (BOOK, TEST):
        assert not re.search("://|index-url|find-links", path.read_text(encoding="utf-8"))


def test_the_installed_pins_accept_every_python_in_the_range():
    checked, chosen = set(), pinned(BOOK, TEST)
    for package in metadata.distributions():
        pin = chosen.get(canonicalize_name(package.name))
        if pin and package.version in pin.specifier:
            checked.add(pin.name)
            accepted = SpecifierSet(package.metadata.get("Requires-Python", ""))
            for python in PYTHONS:
                there = {"python_full_version": python, "python_version": python[:-2]}
                assert python in accepted or (pin.marker and not pin.marker.evaluate(there)), pin
    assert len(checked) > 100


@pytest.mark.parametrize("python", ["3.10.13", "3.11.0", "3.14.9", "3.15.0"])
def test_make_and_pip_refuse_other_pythons(monkeypatch, python):
    outside = python in ("3.10.13", "3.15.0")
    (marker,) = re.findall(
        r"^\./booktools/install/python_range ;(.*)", BOOK.read_text("utf-8"), re.M
    )
    there = {"python_version": python.rpartition(".")[0]}
    assert Requirement(f"x;{marker}").marker.evaluate(there) == outside
    said = ""
    with monkeypatch.context() as patch:
        patch.setattr(sys, "version_info", tuple(map(int, python.split("."))))
        patch.setattr(sys, "version", python)
        try:
            runpy.run_path(
                str(ROOT / "booktools/install/python_range/setup.py"), run_name="__main__"
            )
        except SystemExit as refusal:
            said = str(refusal)
    assert said.startswith(f"The book needs Python 3.11 to 3.14, and this is {python}.") == outside


def test_the_teaching_extra_replaces_nothing_on_colab():
    colab = {"anywidget": "0.9.21", "ipython": "7.34.0", "ipywidgets": "7.7.1", "numpy": "2.1.3"}
    colab |= {"matplotlib": "3.10.0", "pillow": "11.3.0", "scipy": "1.16.3", "sympy": "1.14.0"}
    assert [n for n in requirements("teaching") if colab[n.name] not in n.specifier] == []


def test_nothing_says_to_install_mechlib_by_name():
    by_name = re.compile(r"""pip3? install(?: +[\w-]+)*? +[\\"']*mechlib\b(?![-\w]|\S* @)""")
    assert by_name.search('pip install -U "mechlib[teaching]"')
    places = ["README.md", "book", "booktools", "docs", "mechcourse", "mechlib", "notebooks"]
    files = [path for place in places for path in [ROOT / place, *(ROOT / place).rglob("*")]]
    texts = [path for path in files if path.suffix in (".md", ".py", ".ipynb")]
    assert [path for path in texts if by_name.search(path.read_text(encoding="utf-8"))] == []
