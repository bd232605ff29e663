"""Plain `jupyter-book build` on a copy of the project that has one short chapter."""

import re
import shutil
import subprocess

import pytest

from booktools.pages import ROOT
from booktools.site import building
from booktools.site.address import binder_link, colab_link, pip_link, public_address

PAGE = "book/poncelet/flywheel-sizing"
CHAPTER = """\
---
jupytext:
  text_representation: {extension: .md, format_name: myst}
kernelspec: {display_name: Python 3, language: python, name: python3}
---

# A short chapter

```{code-cell} ipython3
import numpy as np
import sympy as sp
from mechlib.flywheels import energy_swing, required_inertia
from mechlib.teaching import check, show

M, E, C_s, Omega, J = sp.symbols("M E C_s Omega J", positive=True)
inertia, turn = E / (C_s * Omega**2), np.pi * np.array([0, 1, 1, 2])
show(E, sp.pi * M, label="swing")
show(J, inertia, label="inertia")
```

```{code-cell} ipython3
check("P2.85b", "swing", lambda M: energy_swing(turn, [M, M, -M, -M]), M=(1, 9))
check("P2.88a", "inertia", lambda E, C_s, Omega: required_inertia(E, mean_speed=Omega, fluctuation=C_s),
      E=(100, 900), C_s=(0.01, 0.2), Omega=(3, 90))
```
"""


@pytest.fixture
def project(tmp_path):
    for folder in ("mechlib", "mechcourse", "booktools"):
        shutil.copytree(
            ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__")
        )
    for name in ("_config.yml", "pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / PAGE).parent.mkdir(parents=True)
    (tmp_path / f"{PAGE}.md").write_text(CHAPTER, encoding="utf-8")
    (tmp_path / "_toc.yml").write_text(f"format: jb-book\nroot: {PAGE}\n")
    return tmp_path


def build(project):
    done = building.build(project, whole=False, PYTHONPATH=str(project), GITHUB_REPOSITORY="")
    return done.returncode, done.stdout


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def disagreements(log):
    return set(re.findall(r"(P2\.\w+) \(equation .*?\) disagrees with mechlib", log))


def test_errors_fail_the_build_even_with_a_warm_cache(project):
    page = project / "_build" / "html" / f"{PAGE}.html"
    status, log = build(project)
    assert (status, "ran flywheel-sizing" in log) == (0, True), log
    assert not re.search("Run it on|public address|’s repository", page.read_text(encoding="utf-8"))
    assert "This build has no public address" in log

    edit(project / "_config.yml", 'url: ""', "url: https://github.com/owner/name")
    status, log = build(project)
    assert (status, "ran flywheel-sizing" in log) == (0, False), log
    link = "v2/gh/owner/name/main?urlpath=lab/tree/notebooks/poncelet/flywheel-sizing.ipynb"
    assert link in page.read_text(encoding="utf-8")

    formula = ("show(J, inertia, label", "show(J, 1001 * inertia / 1000, label")
    edit(project / f"{PAGE}.md", *formula)
    status, log = build(project)
    assert (status != 0, disagreements(log)) == (True, {"P2.88a"}), log
    edit(project / f"{PAGE}.md", *reversed(formula))

    edit(project / "mechlib/flywheels/_sizing.py", "float(np.ptp(", "1.01 * float(np.ptp(")
    status, log = build(project)
    assert (status != 0, disagreements(log)) == (True, {"P2.85b"}), log


@pytest.mark.sweep
def test_a_page_that_cites_an_equation_follows_its_number(project):
    chapter = project / f"{PAGE}.md"
    edit(chapter, CHAPTER[CHAPTER.rindex("```{code-cell}") :], "")
    (project / "book/citer.md").write_text("# A\n\n[](poncelet/flywheel-sizing.md#eq-swing)\n")
    edit(project / "_toc.yml", f"{PAGE}\n", f"{PAGE}\nchapters:\n- file: book/citer\n")
    citer = project / "_build/html/book/citer.html"
    assert build(project)[0] == 0
    assert "(A short chapter, 1)" in citer.read_text(encoding="utf-8")
    edit(chapter, "show(E,", 'show(J, 2 * M, label="new")\nshow(E,')
    assert build(project)[0] == 0
    assert "(A short chapter, 2)" in citer.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("remote", "expected"),
    [
        ("git@github.com:owner/name.git", "https://github.com/owner/name"),
        ("https://user:secret@github.com/owner/na.me", "https://github.com/owner/na.me"),
        ("https://notgithub.com/owner/name.git", ""),
        ("/some/folder", ""),
    ],
)
def test_the_address_comes_from_the_setting_the_workflow_or_a_remote(
    tmp_path, monkeypatch, remote, expected
):
    monkeypatch.delenv("GITHUB_REPOSITORY", raising=False)
    subprocess.run(["git", "init", "-q"], cwd=tmp_path, check=True)
    subprocess.run(["git", "remote", "add", "origin", remote], cwd=tmp_path, check=True)
    assert public_address("", tmp_path) == expected
    monkeypatch.setenv("GITHUB_REPOSITORY", "work/flow")
    assert public_address("", tmp_path) == "https://github.com/work/flow"
    assert public_address("https://example.org/a/b.git", tmp_path) == "https://example.org/a/b"


def test_other_hosts_and_bad_settings(tmp_path):
    assert colab_link("https://example.org/a", "main", "n") == ""
    assert pip_link("https://example.org/a", "main") == "git+https://example.org/a.git@main"
    assert "/v2/git/https%3A%2F%2Fexample.org%2Fa/main?" in binder_link(
        "https://example.org/a", "main", "n"
    )
    with pytest.raises(ValueError, match="repository.url"):
        public_address("owner/name", tmp_path)
