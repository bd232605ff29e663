"""Drive a real JupyterLab, on this machine only, for tests and benchmarks."""

import json
import os
import secrets
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser, Page

from booktools.browser import tab

_OPTIONS = [
    "--no-browser",
    "--allow-root",
    "--ServerApp.ip=127.0.0.1",
    "--ServerApp.port=0",
    "--LabApp.expose_app_in_browser=True",
    "--LabApp.news_url=None",
    "--LanguageServerManager.autodetect=False",
    '--LabApp.tornado_settings={"page_config_data": {"buildCheck": False}}',
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]
_SETTINGS = {
    "notebook-extension/tracker": {"windowingMode": "none"},
    "apputils-extension/notification": {"fetchNews": "false"},
}
_KERNEL_IDLE = """() => window.jupyterapp?.shell.currentWidget
    ?.sessionContext?.session?.kernel?.status === "idle" """
_OPEN = """async (path) => {
  await jupyterapp.restored;
  await jupyterapp.commands.execute("docmanager:open", { path });
}"""
_CLEAR = """async () => {
  for (const widget of [...jupyterapp.shell.widgets("main")]) if (widget.context) widget.dispose();
  await jupyterapp.serviceManager.sessions.shutdownAll();
}"""


@contextmanager
def _server(folder: Path) -> Iterator[str]:
    """Serve a folder, and yield its address."""
    with TemporaryDirectory() as private:
        for name, values in _SETTINGS.items():
            path = Path(private, "@jupyterlab", f"{name}.jupyterlab-settings")
            path.parent.mkdir(parents=True)
            path.write_text(json.dumps(values), encoding="utf-8")
        places = [f"JUPYTER_{kind}_DIR" for kind in ("RUNTIME", "CONFIG", "DATA")]
        places += ["JUPYTERLAB_SETTINGS_DIR", "JUPYTERLAB_WORKSPACES_DIR"]
        token = secrets.token_hex()
        env = os.environ | dict.fromkeys(places, private)
        log = Path(private, "log")
        with log.open("w") as output:
            server = subprocess.Popen(
                [sys.executable, "-m", "jupyterlab", *_OPTIONS],
                cwd=folder,
                env=env | {"JUPYTER_TOKEN": token},
                stdout=output,
                stderr=output,
            )
        try:
            deadline = time.monotonic() + 120
            while not list(Path(private).glob("jpserver-*-open.html")):
                if server.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"JupyterLab did not start:\n{log.read_text()}")
                time.sleep(0.2)
            port = json.loads(next(Path(private).glob("jpserver-*.json")).read_text())["port"]
            yield f"http://127.0.0.1:{port}/lab?token={token}"
        finally:
            server.terminate()
            server.wait()


@dataclass
class Lab:
    """A JupyterLab that serves `folder`, and its tab."""

    folder: Path
    page: Page
    problems: list[str]

    def open(self, notebook: str) -> None:
        """Open a notebook, and wait for its kernel."""
        self.page.wait_for_function("() => window.jupyterapp")
        self.page.evaluate(_OPEN, notebook)
        self.page.wait_for_function(_KERNEL_IDLE)

    def run(self, notebook: str) -> None:
        """Open a notebook, and run all its cells."""
        self.open(notebook)
        self.page.evaluate("() => jupyterapp.commands.execute('notebook:run-all-cells')")

    def clear(self) -> None:
        """Close every notebook without saving it, and end its kernel."""
        self.page.evaluate(_CLEAR)


@contextmanager
def jupyterlab(browser: Browser, folder: Path) -> Iterator[Lab]:
    """A new JupyterLab, with settings of its own, that trusts no notebook yet."""
    with _server(folder) as address, tab(browser, address) as opened:
        yield Lab(folder, opened.page, opened.problems)
