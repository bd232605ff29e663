"""The labs, on a reader's own files, given by path."""

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient

from booktools.pages import ROOT
from mechlib.teaching.labs import FileBox

LABS = ROOT / "notebooks" / "labs"


def saved(path, headings, x, y, encoding):
    rows = (f"{a:.6f};{b:.6f}".replace(".", ",") for a, b in zip(x, y, strict=True))
    path.write_text("\n".join([headings, *rows]), encoding=encoding)
    return path


def run(slug, file, changes, answer):
    """Run a lab beside `file`, with its settings changed, and return the value of `answer`."""
    notebook = nbformat.read(LABS / f"{slug}.ipynb", as_version=4)
    for old, new in {'path = ""': f"path = {file.name!r}", **changes}.items():
        (cell,) = (cell for cell in notebook.cells if old in cell.source)
        cell.source = cell.source.replace(old, new)
    notebook.cells.append(nbformat.v4.new_code_cell(f"print({answer})"))
    NotebookClient(notebook, resources={"metadata": {"path": file.parent}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert "The simulated" not in str(outputs)
    assert [output for output in outputs if output.get("name") == "stderr"] == []
    assert list(file.parent.iterdir()) == [file]
    return float(outputs[-1].text)


def test_a_tracker_record_with_no_units(tmp_path):
    t = np.arange(600) / 30
    x = 12 + 5 * np.exp(-0.2 * t) * np.cos(7 * t) + np.random.default_rng(0).normal(0, 0.03, 600)
    file = saved(tmp_path / "track.txt", "mass A\nt;x", t + 40, x, "utf-16")
    changes = {
        "time_unit = 0, None": 'time_unit = 0, "s"',
        "signal_unit = 1, None": 'signal_unit = "x", "cm"',
    }
    assert run("decay-to-damping", file, changes, "fit.decay_rate") == pytest.approx(0.2, rel=0.01)


@pytest.mark.sweep
def test_volts_with_a_sample_rate_in_place_of_times(tmp_path):
    t = np.arange(1500) / 100
    volts = 2.5 + np.exp(-0.14 * t) * np.cos(3.4 * np.pi * t)
    volts += np.random.default_rng(0).normal(0, 0.005, t.size)
    file = tmp_path / "logger.csv"
    np.savetxt(file, volts, fmt="%.4f", header="Potential (V) Run #1", comments="")
    changes = {"sample_rate = None": "sample_rate = 100"}
    assert run("decay-to-damping", file, changes, "fit.frequency_hz") == pytest.approx(
        1.7, rel=1e-3
    )


@pytest.mark.sweep
def test_a_spring_in_ounce_inches(tmp_path):
    turns = np.linspace(1, 6.5, 23)
    file = saved(tmp_path / "spring.csv", "turns;torque (oz·in)", turns, 40 + 20 * turns, "cp1252")
    work = (40 + 20 * (1.25 + 6.5) / 2) * 5.25 * 7.061552e-3
    assert run("mainspring-to-fusee", file, {}, "torque") == pytest.approx(work / 12)


def test_a_steam_engine(tmp_path):
    angle = np.arange(0, 360, 5)
    torque = 3 * np.abs(np.sin(np.radians(angle)))
    file = saved(tmp_path / "steam.csv", "angle (°);torque (Nm)", angle, torque, "utf-8-sig")
    answer = "np.ptp(speed) / mean_speed * cycle.swing"
    assert run("torque-to-flywheel", file, {}, answer) == pytest.approx(0.05 * 3 * 0.421, rel=0.01)


@pytest.mark.sweep
def test_a_spring_read_both_ways_in_two_columns(tmp_path):
    turns, file = np.linspace(1, 7, 25), tmp_path / "spring.csv"
    rows = np.column_stack([turns, 1.25 * (300 + 140 * turns), 300 + 140 * turns])
    np.savetxt(file, rows, delimiter=",", header="turns,up (N·mm),down (N·mm)", comments="")
    work = (0.3 + 0.14 * (1.25 + 6.5) / 2) * 5.25
    assert run("mainspring-to-fusee", file, {}, "torque") == pytest.approx(work / 12)


@pytest.mark.sweep
def test_gauge_pressure_in_two_cylinders_of_a_two_stroke(tmp_path):
    angle, file = np.arange(0.5, 720), tmp_path / "twin.csv"
    pushes = [100 * ((angle - lag) % 360 < 90) for lag in (0, 180)]
    rows = np.column_stack([angle / 7200, angle, *pushes])
    np.savetxt(file, rows, delimiter=",", header="t (s),angle [CAD],P1_psig,P2_psig", comments="")
    changes = {"bore=30 * mm": "bore=50 * mm"}
    work = 2 * 689476 * np.pi * 0.025**2 * (0.1 - np.sqrt(0.08**2 - 0.02**2))
    found = run("torque-to-flywheel", file, changes, "cycle.mean_torque")
    assert found == pytest.approx(work / (2 * np.pi), rel=1e-3)


def test_a_static_page_gets_a_sentence_in_place_of_the_button():
    page = FileBox("test", "t,x\n0,1\n")._repr_mimebundle_()["text/html"]
    assert "run as a notebook" in page
    assert "<input" not in page
