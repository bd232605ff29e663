"""A long page does only what is near the screen, and links and printing do not suffer for it."""

import pytest
from playwright.sync_api import expect

from booktools.authoring import inspection
from booktools.browser import tab
from booktools.pages import Page
from booktools.site import equations

pytestmark = pytest.mark.usefixtures("site")
FUSEE = Page("tiercy/fusee")
TOP = "element => element.getBoundingClientRect().top"


def test_the_end_of_a_chapter_waits_for_the_reader(browser):
    with tab(browser, FUSEE.html()) as opened:
        equation, picture = (opened.page.locator(s).last for s in (".mech-equation", ".explorer"))
        expect(opened.page.locator(".explorer canvas").first).to_have_attribute(
            "data-sharpness", "2"
        )
        assert equation.locator("mjx-container").count() == 0
        assert picture.locator(".mech-live path[d], canvas[data-sharpness]").count() == 0
        assert picture.get_by_role("slider").first.is_visible()
        assert opened.page.locator("script[src*=searchindex]").count() == 0

        equation.scroll_into_view_if_needed()
        expect(equation.locator("mjx-container")).to_have_count(1)
        picture.scroll_into_view_if_needed()
        expect(picture.locator(".mech-live path[d]").first).to_be_attached()


def test_a_link_lands_on_its_equation_from_outside_and_from_within(browser):
    first, *_, last = (equations.anchor(FUSEE, label) for label in equations.labels(FUSEE))
    with tab(browser, f"{FUSEE.html().as_uri()}#{last}") as opened:
        # Safari keeps nothing in place by itself when the page above changes height.
        opened.page.add_style_tag(content="* { overflow-anchor: none }")
        for name in (last, first):
            opened.page.evaluate("name => { location.hash = name; }", name)
            equation = opened.page.locator(f"#{name}")
            expect(equation.locator("mjx-container")).to_have_count(1)
            opened.page.wait_for_timeout(1500)
            landed = equation.evaluate(TOP)
            equation.evaluate("element => element.scrollIntoView()")
            assert 0 < landed == equation.evaluate(TOP) < 600

        opened.page.evaluate("scrollBy(0, 5000)")
        opened.page.wait_for_timeout(1000)
        assert equation.evaluate(TOP) < -3000


def test_printing_typesets_the_whole_page(browser):
    with tab(browser, Page("poncelet/flywheel-sizing").html()) as opened:
        assert any("not typeset" in found for found in inspection.layout_problems(opened.page))
        opened.page.pdf(page_ranges="1")
        assert inspection.layout_problems(opened.page) == []
