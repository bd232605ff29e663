"""A chapter and a lab in a real JupyterLab, and pictures that were saved and opened again."""

import shutil
import subprocess
import sys

import nbformat
import numpy as np
import pytest
from playwright.sync_api import expect

from booktools.bench.live import jupyterlab
from booktools.browser import tab
from booktools.pages import ROOT
from mechlib.measurements import read_table

ASK_KERNEL = """async (expression) => {
  const { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
  const reply = await kernel.requestExecute({ code: "", user_expressions: { expression } }).done;
  return reply.content.user_expressions.expression.data["text/plain"];
}"""
EXPLORER = "[v for v in Out.values() if isinstance(v, Explorer)][1]"
PICTURES = [
    """import sympy as sp
from mechlib.teaching import Explorer, Figure, Slider, draw, solid
size = sp.Symbol("size")
Figure(draw.Scene(draw.Circle((0, 0), 1, label="disc"), x=(-2, 2), y=(-2, 2)), description="A disc.")""",
    """Explorer("A ball", solid.Scene(solid.Ball((0, 0), size, label="ball")),
         controls=[Slider(size, "size", 1, 2, 1)], description="A ball.")""",
]
# Whether each picture has room on the page and, if it is an image, has loaded.
DRAWN = """(pictures) => pictures.map((picture) =>
  picture.getBoundingClientRect().height > 150 && picture.naturalWidth !== 0)"""


@pytest.fixture(scope="module")
def started(browser, tmp_path_factory):
    expect.set_options(timeout=90_000)
    folder = tmp_path_factory.mktemp("lab")
    shutil.copytree(ROOT / "notebooks", folder / "notebooks")
    with jupyterlab(browser, folder) as lab:
        yield lab


@pytest.fixture
def lab(started):
    """JupyterLab, with no notebook open and no kernel running."""
    yield started
    started.clear()


def test_a_chapter_runs_and_its_controls_move_one_figure_and_reach_python(lab):
    lab.run("notebooks/boulanger/damping.ipynb")
    page = lab.page
    expect(page.locator(".mech-practice")).to_have_count(3)
    expect(page.locator(".mech-live")).to_have_count(4)
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
    text = page.locator(".jp-Notebook").inner_text()
    assert "Exercise 1. Read a decay" in text
    assert "{exercise" not in text
    assert "which is not a constant amount" not in text  # its solution is folded
    assert "Equation (2): Agrees with mechlib" in text
    assert page.locator("mjx-labels mjx-mtext").first.is_visible()  # an equation's number
    assert page.locator("figure.mech-figure:not(.mech-standby) svg").first.is_visible()
    assert page.locator(".mech-standby:visible").count() == 0

    canvas = page.locator(".mech-solid canvas").first
    canvas.scroll_into_view_if_needed()
    expect(canvas).to_have_attribute("data-sharpness", "2")
    leader = page.locator(".mech-solid .mech-leader").first
    before = leader.get_attribute("d")
    canvas.press("ArrowLeft")
    expect(leader).not_to_have_attribute("d", before)

    explorer = page.locator(".widget-vbox", has_text="A swing inside an envelope")
    explorer.scroll_into_view_if_needed()
    curve = explorer.locator("path[style*='--mech-blue']").nth(1)
    other = page.locator(".mech-live .mech-panels").nth(2)
    before, untouched = curve.get_attribute("d"), other.inner_html()
    for _ in range(5):
        explorer.locator(".noUi-handle").first.press("ArrowRight")
    expect(curve).not_to_have_attribute("d", before)
    assert other.inner_html() == untouched

    def in_python(symbol):
        page.wait_for_timeout(1000)
        return float(page.evaluate(ASK_KERNEL, f"round({EXPLORER}.values[{symbol}], 6)"))

    assert in_python("zeta") == 0.045
    grip = explorer.locator(".mech-ring").first
    grip.drag_to(explorer.locator(".mech-legend"))
    assert in_python("x_0") < 0.05
    explorer.get_by_role("button", name="Play").click()
    page.wait_for_timeout(500)
    explorer.get_by_role("button", name="Pause").click()
    assert in_python("t") > 0
    explorer.get_by_role("button", name="Reset").click()
    expect(curve).to_have_attribute("d", before)

    problem = page.locator(".mech-practice").first
    question = problem.locator("p").first.inner_text()
    problem.get_by_role("button", name="New numbers").click()
    problem.get_by_text("Show the working").click()
    assert problem.locator("p").first.inner_text() != question
    expect(problem.locator(".mech-step mjx-container:visible")).to_have_count(5)

    box = page.locator(".mech-answer").first
    box.locator("input").fill("0.0443")
    box.get_by_role("button").click()
    expect(box).to_contain_text("Right")

    page.get_by_role("link", name="the next chapter").click()
    expect(page.locator(".lm-TabBar-tab", has_text="resonance.ipynb").first).to_be_visible()
    assert [problem for problem in lab.problems if "outside" in problem] == []


def test_an_upload_survives_run_all_and_the_drawings_download(lab, tmp_path):
    rows = (f"{turns};{3000 + 900 * turns}".replace(".", ",") for turns in np.linspace(1, 7, 25))
    file = tmp_path / "<i>mine.csv"
    file.write_text("\n".join(["turns;M (gf·cm)", *rows]), encoding="utf-16")
    lab.run("notebooks/labs/mainspring-to-fusee.ipynb")
    page = lab.page
    notebook, last = page.locator(".jp-Notebook"), page.get_by_text("At its steepest the cord")
    expect(last).to_be_attached()
    expect(notebook).to_contain_text("Read 78 rows of the simulated sample")
    with page.expect_file_chooser() as chooser:
        page.locator("button.widget-upload").click()
    chooser.value.set_files(file)
    expect(notebook).to_contain_text("Holding <i>mine.csv")

    page.evaluate("() => jupyterapp.commands.execute('notebook:run-all-cells')")
    expect(notebook).to_contain_text("Read 25 rows of <i>mine.csv")
    expect(notebook).to_contain_text("Your spring, smoothed with 2 terms")
    with page.expect_download() as download:
        page.get_by_role("link", name="fusee.csv").click()
    assert download.value.suggested_filename == "fusee.csv"
    arm = 25.6 * (3000 + 900 * 3.875) * 5.25 / 12 / (3000 + 900 * 6.5)
    radius = read_table(download.value.path()).column("radius")
    assert radius[-1] == pytest.approx(arm - 0.6, rel=1e-3)

    page.get_by_role("button", name="Forget the file").click()
    expect(notebook).to_contain_text("No file yet")
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0


def two_pictures(path):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in PICTURES])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, path)
    return path


def test_pictures_outlive_their_kernel_trusted_or_not(lab):
    saved = two_pictures(lab.folder / "saved.ipynb")
    lab.run(saved.name)
    expect(lab.page.locator(".mech-live")).to_have_count(1)
    lab.page.evaluate("() => jupyterapp.shell.currentWidget.context.save()")
    stranger = nbformat.read(saved, 4)
    stranger.cells[0].source += "  # as if from someone else"
    nbformat.write(stranger, saved.with_name("untrusted.ipynb"))
    lab.clear()
    lab.page.reload()  # so that no widget is remembered
    for name, tag in (("saved.ipynb", "svg"), ("untrusted.ipynb", "img")):
        lab.open(name)
        notebook = lab.page.locator(".jp-Notebook:visible")
        pictures = notebook.locator(f".jp-OutputArea figure {tag}")
        expect(pictures).to_have_count(2)
        lab.page.wait_for_timeout(1500)
        assert pictures.evaluate_all(DRAWN) == [True, True]
        assert "model not found" not in notebook.inner_text()


def test_pictures_show_offline_in_what_nbconvert_writes(browser, tmp_path):
    saved = two_pictures(tmp_path / "saved.ipynb")
    command = [sys.executable, "-m", "nbconvert", "--execute", "--to", "html", saved]
    subprocess.run(command, check=True, capture_output=True)
    with tab(browser, saved.with_suffix(".html")) as opened:
        assert opened.page.locator("figure svg").evaluate_all(DRAWN) == [True, True]
