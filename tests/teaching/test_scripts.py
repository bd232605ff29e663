"""The renderer's scripts, joined as a page gets them."""

import shutil
import subprocess
import sysconfig

import pytest

from booktools.pages import ROOT
from mechlib.teaching.picture.bundle import page_script

OXLINT = shutil.which("oxlint", path=sysconfig.get_path("scripts"))


def complaints(script, folder):
    (folder / "joined.js").write_text(script, encoding="utf-8")
    (folder / ".oxlintrc.json").write_text('{"env": {"browser": true, "es2024": true}}')
    rules = ["-A", "all", "-D", "no-undef", "-D", "no-unused-vars", "-D", "no-redeclare"]
    done = subprocess.run(
        [OXLINT, *rules, "-f", "unix"], cwd=folder, capture_output=True, text=True
    )
    return done.stdout if done.returncode else ""


@pytest.mark.skipif(OXLINT is None, reason="oxlint is not installed")
def test_every_name_is_defined_once_and_used(tmp_path):
    assert complaints(page_script(), tmp_path) == ""
    assert "setText" in complaints(
        page_script().replace("function setText", "function x"), tmp_path
    )


def test_each_script_outside_assets_stands_beside_a_twin_that_names_it():
    scripts = list((ROOT / "mechlib/teaching/picture").rglob("*.js"))
    assert len(scripts) == 7
    for script in scripts:
        twin = script.with_suffix(".py")
        assert script.name in twin.read_text(encoding="utf-8")
        assert twin.name in script.read_text(encoding="utf-8")
