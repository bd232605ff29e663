"""The built site in Chromium, opened from file://."""

import json

import pytest
from playwright.sync_api import expect

from booktools.authoring import inspection
from booktools.browser import tab
from booktools.pages import Page

pytestmark = pytest.mark.usefixtures("site")
DAMPING = Page("boulanger/damping")


def test_on_a_phone_the_page_fits_stays_offline_and_agrees_with_python(browser, any_page):
    twins = inspection.models(any_page)
    assert len(twins) >= ("Explorer(" in any_page.text and any_page.runs)
    with tab(browser, any_page.html(), width=375, whole=True) as opened:
        problems = inspection.layout_problems(opened.page)
        problems += inspection.explorer_problems(opened.page, twins)
        assert problems + opened.problems == []


def test_the_front_page_shows_a_slider_on_its_first_screen(browser, site):
    with tab(browser, Page("index").html()) as opened:
        box = opened.page.locator(".explorer input[type=range]").first.bounding_box()
        assert box["y"] + box["height"] < 800
    assert "book/index.html" in (site / "index.html").read_text(encoding="utf-8")


def test_keyboard_and_touch_move_the_drawing_and_the_menu_opens(browser):
    with tab(browser, DAMPING.html(), width=375, whole=True, has_touch=True) as opened:
        page = opened.page
        drawing = page.locator(".explorer .mech-live .mech-panels").first
        slider = page.locator(".explorer input[type=range]").first
        pictures = [drawing.inner_html()]
        slider.press("ArrowRight")
        pictures.append(drawing.inner_html())
        before = slider.input_value()
        slider.tap()
        expect(slider).not_to_have_value(before)  # a touch reaches the page after `tap` returns
        assert len({*pictures, drawing.inner_html()}) == 3

        page.evaluate("scrollTo({ top: 0, behavior: 'instant' })")
        page.locator(".primary-toggle:visible").first.tap()
        page.locator("dialog[open] a.reference", has_text="Resonance").tap()
        page.wait_for_url("**/resonance.html")


@pytest.mark.parametrize("medium", ["no script", "print"])
def test_a_still_stands_in_for_the_explorer(browser, medium):
    with tab(browser, DAMPING.html(), java_script_enabled=medium == "print") as opened:
        if medium == "print":
            opened.page.emulate_media(media="print")
        assert opened.page.locator(".explorer .mech-still svg").first.is_visible()
        assert not opened.page.locator(".explorer input").first.is_visible()


class TestTheExercisesAndTheDownload:
    @pytest.fixture(scope="class")
    @staticmethod
    def page(browser, site):
        with tab(browser, DAMPING.html()) as opened:
            yield opened.page

    def test_the_answer_box_marks_with_no_kernel(self, page):
        box = page.locator(".mech-answer").first
        replies = {
            "0.0443": "Right",
            "0,0444": "Right",
            "0.279": "decrement",
            "7": "Not yet",
            "": "number",
        }
        for typed, reply in replies.items():
            box.locator("input").fill(typed)
            box.locator("input").press("Enter")
            assert reply in box.get_by_role("status").inner_text()

    def test_solutions_start_folded(self, page):
        solution = page.locator(".solution").first
        folded = solution.bounding_box()["height"]
        solution.locator(".toggle-button").click()
        page.wait_for_timeout(600)
        assert solution.bounding_box()["height"] > 3 * folded

    def test_the_download_is_the_clean_notebook(self, page):
        link = page.get_by_role("link", name="Download the notebook").get_attribute("href")
        download = (DAMPING.html().parent / link).read_text(encoding="utf-8")
        served, committed = (  # but for the set-up cell, which has the address
            [cell for cell in json.loads(text)["cells"] if cell["id"] != "set-up"]
            for text in (download, DAMPING.notebook.read_text(encoding="utf-8"))
        )
        assert served == committed
