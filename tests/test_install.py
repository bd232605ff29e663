"""mechlib installed from a git URL, by way of its wheel, and used outside the checkout."""

import os
import shutil
import subprocess
import sys

from booktools.pages import ROOT

USE = """
import mechlib, sympy
from mechlib.fusee import Fusee
from mechlib.teaching import Explorer, Slider, answer_box, draw
x = sympy.Symbol("x")
scene = draw.Scene(draw.Point((x, 0)), x=(0, 1), y=(-1, 1))
explorer = Explorer("A", scene, controls=[Slider(x, "x", 0, 1, 0.5)], description="A dot.")
assert "<svg" in explorer._repr_mimebundle_()[0]["text/html"]
answer_box("x", 1)
print(mechlib.__file__)
"""


def test_it_works_outside_the_checkout_with_its_assets(tmp_path):
    source, target = tmp_path / "source", tmp_path / "target"
    shutil.copytree(
        ROOT / "mechlib", source / "mechlib", ignore=shutil.ignore_patterns("__pycache__")
    )
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, source)
    author = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    for command in (["init", "-q"], ["add", "."], [*author, "commit", "-qm", "test"]):
        subprocess.run(["git", *command], cwd=source, check=True)
    offline = ["--no-deps", "--no-index", "--no-build-isolation"]
    install = ["pip", "install", "-q", *offline, "--target", target, f"git+{source.as_uri()}"]
    subprocess.run([sys.executable, "-m", *install], check=True)

    env = os.environ | {"PYTHONPATH": str(target)}
    done = subprocess.run(
        [sys.executable, "-c", USE], cwd=target.parent, env=env, capture_output=True, text=True
    )
    assert str(target) in done.stdout, done.stderr
