"""axe-core on our own content, with solutions unfolded, in both themes; and the keyboard."""

from axe_playwright_python.sync_playwright import Axe

from booktools.browser import tab, unfold

STILL = "*, *::before, *::after { transition: none !important }"


def test_nothing_serious_in_either_theme_and_sliders_take_keys(browser, any_page):
    with tab(browser, any_page.html(), whole=True) as opened:
        opened.page.add_style_tag(content=STILL)
        unfold(opened.page)
        serious = []
        for theme in ("light", "dark"):
            opened.page.evaluate("theme => document.documentElement.dataset.theme = theme", theme)
            options = {"resultTypes": ["violations"]}
            if theme == "dark":
                options["runOnly"] = ["color-contrast", "link-in-text-block"]  # all that differs
            found = Axe().run(opened.page, context="article.bd-article", options=options)
            serious += [
                f"{theme}: {violation['id']}: {node['html'][:120]} {node['failureSummary'][:200]}"
                for violation in found.response["violations"]
                if violation["impact"] in ("serious", "critical")
                for node in violation["nodes"][:3]
            ]
        assert serious == []

        for slider in opened.page.locator(".explorer input[type=range]").all():
            slider.press("Home")
            lowest = slider.get_attribute("aria-valuetext")
            slider.press("ArrowRight")
            assert slider.get_attribute("aria-valuetext") != lowest
