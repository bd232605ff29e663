"""Drive a real JupyterLab, on this machine only, for tests and benchmarks."""

import json
import os
import secrets
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser

from booktools.browser import Tab, tab

_OPTIONS = [
    "--no-browser",
    "--allow-root",
    "--ServerApp.ip=127.0.0.1",
    "--ServerApp.port=0",
    "--LabApp.expose_app_in_browser=True",
    "--LabApp.news_url=None",
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]
_SETTINGS = {
    "notebook-extension/tracker": {"windowingMode": "none"},
    "apputils-extension/notification": {"fetchNews": "false"},
}
_KERNEL_IDLE = """() => window.jupyterapp?.shell.currentWidget
    ?.sessionContext?.session?.kernel?.status === "idle" """


@contextmanager
def _server(folder: Path) -> Iterator[str]:
    """Serve a folder, and yield a template for the address of a file in it."""
    with TemporaryDirectory() as private:
        for name, values in _SETTINGS.items():
            path = Path(private, "@jupyterlab", f"{name}.jupyterlab-settings")
            path.parent.mkdir(parents=True)
            path.write_text(json.dumps(values), encoding="utf-8")
        places = ["JUPYTER_RUNTIME_DIR", "JUPYTER_CONFIG_DIR", "JUPYTERLAB_SETTINGS_DIR"]
        token = secrets.token_hex()
        env = os.environ | dict.fromkeys([*places, "JUPYTERLAB_WORKSPACES_DIR"], private)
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
            yield f"http://127.0.0.1:{port}/lab/tree/{{}}?token={token}"
        finally:
            server.terminate()
            server.wait()


@contextmanager
def open_in_lab(browser: Browser, folder: Path, notebook: str) -> Iterator[Tab]:
    """Open a notebook of `folder` in a new JupyterLab, and wait for its kernel."""
    with _server(folder) as address, tab(browser, address.format(notebook)) as opened:
        opened.page.wait_for_function(_KERNEL_IDLE)
        yield opened


@contextmanager
def run_in_lab(browser: Browser, folder: Path, notebook: str) -> Iterator[Tab]:
    """Open a notebook of `folder` in JupyterLab, and run all its cells."""
    with open_in_lab(browser, folder, notebook) as opened:
        opened.page.evaluate("() => jupyterapp.commands.execute('notebook:run-all-cells')")
        yield opened
