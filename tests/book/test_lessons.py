"""Each chapter's form, and its equations, ticks and code switch on the built site."""

import re

import pytest

from booktools.authoring import form, inspection
from booktools.browser import tab
from booktools.pages import BUILD, Page, contents
from booktools.site import equations
from booktools.site.executed import recorded

pytestmark = pytest.mark.usefixtures("site")
LESSONS = [page for page in contents() if form.is_lesson(page)]
each_lesson = pytest.mark.parametrize("page", LESSONS, ids=lambda page: page.name)
FUSEE = Page("tiercy/fusee")


@each_lesson
def test_the_source_has_the_form_of_a_chapter(page):
    assert list(form.faults(page)) == []


@each_lesson
def test_the_kernel_and_the_prose_number_alike_and_every_check_saw_every_term(page):
    labels = equations.labels(page)
    assert recorded(page, BUILD, "equation") == [[label, n] for n, label in enumerate(labels, 1)]
    ticks = recorded(page, BUILD, "tick")
    assert min(tick["terms"] for tick in ticks) >= 1
    for entry in recorded(page, BUILD, "summary")[0]:
        kinds = {tick["kind"] for tick in ticks if tick["equation"] == entry["label"]}
        assert kinds == {"library", "independent"}
    built = page.html().read_text(encoding="utf-8")
    assert built.count('<details class="mech-check"') == len({tick["equation"] for tick in ticks})
    assert '<p class="mech-check' not in built
    assert len(re.findall(r'class="mech-equation[^"]*" id="', built)) == len(labels)


@each_lesson
def test_exercises_are_numbered_within_their_chapter(page):
    built = page.html().read_text(encoding="utf-8")
    chapter = re.search(r'<h1><span class="section-number">(\d+)', built)[1]
    numbers = [f"{chapter}.{n}" for n in range(1, page.text.count("{exercise-start}") + 1)]
    assert re.findall(r'class="caption-number">Exercise (\S+)', built) == numbers
    assert re.findall(r"Solution to<a [^>]*> Exercise (\S+)", built) == numbers


def test_every_published_anchor_still_opens():
    assert [
        lost for page in contents() for lost in inspection.lost_anchors(page, page.html())
    ] == []


def test_a_dangling_reference_is_refused():
    for reference in (
        "[](#eq-nowhere)",
        "[](../boulanger/damping.md#eq-barrel)",
        "[](no.md#eq-arm)",
        "[some words](../boulanger/damping.md#eq-barrel)",
    ):
        with pytest.raises(ValueError, match="refers to no equation"):
            equations.numbered(FUSEE, reference, lambda *_: "")


def test_a_number_that_a_set_spells_out_must_be_the_right_one():
    number, page = equations.labels(FUSEE).index("barrel") + 1, Page("coursework/set-fusee")
    cited = "[equation ({})](../tiercy/fusee.md#eq-barrel)".format
    assert equations.numbered(page, cited(number), lambda *_: "x") == f"[equation ({number})](x)"
    with pytest.raises(ValueError, match=rf"it is now \({number}\)"):
        equations.numbered(page, cited(number + 1), lambda *_: "x")


def test_the_notebook_cites_the_same_numbers_as_the_site():
    number = equations.labels(FUSEE).index("envelope") + 1
    assert f"[({number})](#eq-envelope)" in FUSEE.notebook.read_text(encoding="utf-8")
    link = rf'href="#fusee-eq-envelope">(<span[^>]*>)?\({number}\)'
    assert len(re.findall(link, FUSEE.html().read_text(encoding="utf-8"))) > 1


def test_a_tick_opens_on_its_equation_and_the_concordance_leads_there(browser):
    with tab(browser, Page("reference/concordance").html()) as opened:
        page = opened.page
        page.get_by_role("link", name="T3a", exact=True).click()
        equation = page.locator(".mech-equation:has(:target)")
        assert equation.get_attribute("id") == "fusee-eq-barrel"
        assert not equation.get_by_text("Confirmed independently").is_visible()
        equation.locator(".mech-check summary").click()
        assert equation.get_by_text("Confirmed independently by").is_visible()
        assert equation.get_by_text("Agrees with mechlib").is_visible()
        looks = equation.locator("summary i").evaluate_all(
            "is => is.map(i => getComputedStyle(i).background)"
        )
        assert len(set(looks)) == 2


def test_one_switch_hides_the_code_everywhere_and_is_remembered(browser):
    with tab(browser, FUSEE.html()) as opened:
        page = opened.page
        code = page.locator("div.cell_input:visible, div.cell details.hide:visible")
        assert code.count() > 10
        page.locator(".mech-code-switch").click()
        assert code.count() == 0
        assert page.locator(".mech-equation").first.is_visible()
        page.goto(Page("boulanger/damping").html().as_uri())
        assert code.count() == 0
        page.get_by_role("switch", name="Code").press("Space")
        assert code.count() > 10


def test_new_numbers_change_the_question_and_its_typeset_working(browser):
    with tab(browser, FUSEE.html()) as opened:
        problem = opened.page.locator(".mech-practice").first
        step = problem.locator(".mech-step").last
        before = problem.locator("p").first.inner_text(), step.text_content()
        problem.get_by_role("button", name="New numbers").click()
        problem.get_by_text("Show the working").click()
        answer = re.findall(r"=([\d.]+)\smm$", step.locator("mjx-assistive-mml").text_content())[0]
        assert problem.locator("p").first.inner_text() != before[0]
        assert step.text_content() != before[1]
        problem.locator("input").fill(answer)
        problem.get_by_role("button", name="Check").click()
        assert "Right" in problem.get_by_role("status").inner_text()


def test_after_coming_back_the_thumb_and_the_model_agree(browser):
    with tab(browser, FUSEE.html()) as opened:
        page = opened.page
        page.get_by_role("slider").first.press("End")
        page.goto(Page("index").html().as_uri())
        page.go_back()
        page.wait_for_timeout(300)
        model = page.locator(".explorer").first.evaluate(
            "element => element.explorer.view.settings[0]"
        )
        assert float(page.get_by_role("slider").first.input_value()) == model
