import subprocess
import sys

import pytest

from booktools.pages import ROOT, contents


@pytest.fixture(scope="session")
def site():
    """The built site. `make test` builds it first; pytest alone builds it if it is absent."""
    if not all(page.html().exists() for page in contents()):
        build = "from jupyter_book.cli.main import main; main()"
        subprocess.run([sys.executable, "-c", build, "build", "-W", ROOT], check=True)
    return ROOT / "_build" / "html"
