"""A chapter in a real JupyterLab."""

import shutil

from playwright.sync_api import expect

from booktools.lab import run_in_lab
from booktools.pages import ROOT

ASK_KERNEL = """async (expression) => {
  const { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
  const reply = await kernel.requestExecute({ code: "", user_expressions: { expression } }).done;
  return reply.content.user_expressions.expression.data["text/plain"];
}"""
EXPLORER = "next(v for v in Out.values() if isinstance(v, Explorer))"


def test_a_chapter_runs_and_its_slider_moves_one_figure_and_reaches_python(browser, tmp_path):
    expect.set_options(timeout=60_000)
    shutil.copytree(ROOT / "notebooks", tmp_path / "notebooks")
    with run_in_lab(browser, tmp_path, "notebooks/boulanger/damping.ipynb") as opened:
        page = opened.page
        expect(page.locator(".mech-live")).to_have_count(2)
        assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
        text = page.locator(".jp-Notebook").inner_text()
        assert "Exercise 1. Read a decay" in text
        assert "{exercise" not in text
        assert "Five cycles multiply" not in text  # its solution is folded
        assert page.locator("figure.mech-figure svg").first.is_visible()

        figures = page.locator(".mech-live .mech-panels")
        figures.first.scroll_into_view_if_needed()
        curve = figures.first.locator("path[style*='--mech-blue']").nth(-2)
        before, other = curve.get_attribute("d"), figures.nth(1).inner_html()
        handle = page.locator(".noUi-handle").first
        for _ in range(5):
            handle.press("ArrowRight")
        expect(curve).not_to_have_attribute("d", before)
        assert figures.count() == 2
        assert figures.nth(1).inner_html() == other

        def in_python(symbol):
            page.wait_for_timeout(1000)
            return page.evaluate(ASK_KERNEL, f"round({EXPLORER}.values[{symbol}], 6)")

        assert in_python("zeta") == "0.13"
        live = page.locator(".mech-live").first
        live.get_by_role("button", name="Play").click()
        expect(live.locator("dd").first).not_to_have_text("100 mm")
        live.get_by_role("button", name="Pause").click()
        assert float(in_python("t")) > 0
        live.get_by_role("button", name="Reset").click()
        expect(curve).to_have_attribute("d", before)
        expect(live.locator("dd").first).to_have_text("100 mm")

        box = page.locator(".mech-answer").first
        box.locator("input").fill("0.044")
        box.get_by_role("button").click()
        expect(box).to_contain_text("Right")

        page.get_by_role("link", name="the next chapter").click()
        expect(page.locator(".lm-TabBar-tab", has_text="resonance.ipynb").first).to_be_visible()
        assert [problem for problem in opened.problems if "outside" in problem] == []
