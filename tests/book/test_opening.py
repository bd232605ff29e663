"""What a notebook says when opened cold, and what it does in a Python that lacks mechlib."""

import json
import re
import shlex
import subprocess
import sysconfig
import venv
from pathlib import Path

import nbformat
import pytest

import mechlib
from booktools.pages import Page, contents
from booktools.site import opening, wheel
from booktools.site.notebooks import convert

#: Runs cells in IPython, and then says whether the last one succeeded.
SHELL = """
import json, sys, types
from IPython.core.interactiveshell import InteractiveShell
if sys.argv[1] == "colab":
    sys.modules["google.colab"] = types.ModuleType("google.colab")
shell = InteractiveShell.instance()
print([shell.run_cell(cell).success for cell in json.load(sys.stdin)])
"""
USE = "from mechlib.teaching import Explorer"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return wheel.build(tmp_path_factory.mktemp("site"))


@pytest.fixture
def elsewhere(tmp_path, monkeypatch):
    """Run cells in a new environment that sees all our packages but mechlib, and no index."""
    venv.create(tmp_path / "env")
    folders = {"base": tmp_path / "env", "platbase": tmp_path / "env"}
    packages = Path(sysconfig.get_path("purelib", "venv", folders))
    for package in Path(sysconfig.get_path("purelib")).iterdir():
        if "mechlib" not in package.name and package.name != "__pycache__":
            (packages / package.name).symlink_to(package)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    monkeypatch.delenv("PYTHONPATH", raising=False)

    def run(*cells, on="a laptop"):
        command = [tmp_path / "env/bin/python", "-c", SHELL, on]
        done = subprocess.run(
            command, cwd=tmp_path, input=json.dumps(cells), capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.splitlines()

    run.packages = packages
    return run


@pytest.mark.parametrize("page", contents(), ids=lambda page: page.name)
def test_a_notebook_with_code_first_says_how_to_run_it(page):
    cells = nbformat.read(page.notebook, 4).cells
    if code := [cell for cell in cells if cell.cell_type == "code"]:
        assert ("Shift+Enter" if page.is_set else "Run All Cells") in cells[0].source
        assert (code[0].id, code[0].metadata.jupyter.source_hidden) == ("set-up", True)
    else:
        assert "To begin" not in cells[0].source


def test_with_mechlib_the_set_up_is_silent(capsys):
    names = {}
    exec(opening.set_up("https://example.org/never-fetched.whl"), names)
    assert (capsys.readouterr().out, set(names)) == ("", {"__builtins__", "_set_up"})


def test_without_it_one_line_gives_a_command_that_works(elsewhere, built, tmp_path):
    set_up = nbformat.reads(convert(Page("boulanger/damping"), ""), 4).cells[1].source
    advice, outcome = elsewhere(set_up, on="colab")
    assert ("front page" in advice, outcome) == (True, "[False]")
    (tmp_path / built.name).write_bytes(built.read_bytes())
    command = advice[advice.index("%pip") :]
    assert elsewhere(set_up, command, set_up, USE)[-1] == "[False, True, True, True]"


@pytest.mark.parametrize(
    "files",
    [
        {"__init__.py": '__version__ = "9.0"'},
        {"__init__.py": "import something_absent"},
        {"__init__.py": "", "teaching/__init__.py": ""},
    ],
    ids=["a namesake", "a broken namesake", "the first release"],
)
def test_another_mechlib_does_not_pass_for_ours(elsewhere, files):
    for name, text in files.items():
        (elsewhere.packages / "mechlib" / name).parent.mkdir(exist_ok=True)
        (elsewhere.packages / "mechlib" / name).write_text(text)
    advice, outcome = elsewhere(opening.set_up("https://example.org/a.zip"))
    command = shlex.split(advice[advice.index("%pip") :])
    assert command[2:] == ["mechlib[teaching,measurements] @ https://example.org/a.zip"]
    assert outcome == "[False]"


def test_on_colab_it_installs_from_the_address(elsewhere, built):
    set_up = opening.set_up(opening.origin("", "main", built.parent.as_uri()))
    said = elsewhere(set_up, USE, set_up, on="colab")
    assert said == ["Installing mechlib...", "Done.", "[True, True, True]"]
    assert (elsewhere.packages / f"mechlib-{mechlib.__version__}.dist-info").exists()


def test_on_colab_a_dead_address_gives_pips_reason(elsewhere, tmp_path):
    said = "\n".join(elsewhere(opening.set_up((tmp_path / wheel.NAME).as_uri()), on="colab"))
    assert re.search(r"No such file.*To get mechlib.*\[False\]", said, re.S)
