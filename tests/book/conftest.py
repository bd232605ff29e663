import pytest

from booktools.pages import BUILD, ROOT, contents
from booktools.site.building import build

#: `make test` opens these in the browser: the front page, a chapter and a set.
SAMPLE = ("index", "bevel-gears", "set-vibration")


@pytest.fixture(scope="session")
def site():
    """The built site. `make test` builds it first; pytest alone builds it if it is absent."""
    if not all(page.html().exists() for page in contents()):
        build(ROOT)
    return BUILD / "html"


@pytest.fixture(
    params=[
        pytest.param(page, id=page.name, marks=() if page.slug in SAMPLE else pytest.mark.sweep)
        for page in contents()
    ]
)
def any_page(request, site):
    """Each page of the built site."""
    return request.param
