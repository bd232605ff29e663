"""Save the sets' drawings as PNG, which a notebook shows before it is run or trusted.

Usage: python -m booktools.authoring.drawings [SET ...], and then `make notebooks`.
"""

import io
import sys

from PIL import Image

from booktools.authoring.drawings import DRAWINGS
from booktools.browser import chromium
from booktools.pages import find
from mechlib.teaching import Figure

if __name__ == "__main__":
    with chromium() as browser:
        tab = browser.new_page(viewport={"width": 700, "height": 600}, device_scale_factor=1.4)
        for page in map(find, sys.argv[1:] or DRAWINGS):
            tab.set_content(Figure(DRAWINGS[page.slug](), description=page.title)._repr_html_())
            picture = Image.open(io.BytesIO(tab.locator("figure svg").first.screenshot()))
            path = page.source.parent / "drawings" / f"{page.slug}.png"
            small = picture.convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE)
            small.save(path, optimize=True)
            print(path)
