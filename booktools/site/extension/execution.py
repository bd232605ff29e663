"""Run stale notebooks side by side, into a cache that is keyed on mechlib's content.

Sphinx reads each page as soon as its notebook has run, while the kernels go on with the others.
"""

import hashlib
import json
import os
import re
import shutil
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path
from typing import Any

from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from myst_nb.core.read import is_myst_markdown_notebook, read_myst_markdown_notebook
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.errors import ExtensionError

import mechlib
from booktools.pages import Page
from booktools.site import kernels

_CORES = min(os.cpu_count() or 1, 8)
_COLOUR_CODES = re.compile(r"\x1b\[[\d;]*m")
#: The notebooks that are running or waiting to, by the name of their page.
_RUNS: dict[str, Future[Any]] = {}


def _fingerprint() -> str:
    """A digest of everything, besides its own cells, that decides a notebook's output."""
    digest = hashlib.sha256()
    for package in ("numpy", "scipy", "sympy", "matplotlib"):
        digest.update(version(package).encode())
    folder = Path(mechlib.__file__).parent
    for path in sorted(folder.rglob("*")):
        # The site has its own copy of the scripts and styles.
        if path.is_file() and path.suffix not in (".pyc", ".js", ".css"):
            digest.update(path.relative_to(folder).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()[:16]


def build_folder(app: Sphinx) -> Path:
    return Path(app.outdir).parent


def _choose_cache(app: Sphinx, config: Config) -> None:
    """Sphinx reads every page again when this setting changes, so no stale output survives."""
    current = build_folder(app) / ".cache" / _fingerprint()
    for other in current.parent.glob("*"):
        if other != current:
            shutil.rmtree(other, ignore_errors=True)
    config.nb_execution_cache_path = str(current)


def _keep(app: Sphinx, docname: str, notebook: Any) -> None:
    """Save an executed notebook, for the reference pages and the tests."""
    copy = Page.of(docname).executed(build_folder(app))
    copy.parent.mkdir(parents=True, exist_ok=True)
    copy.write_text(json.dumps(notebook), encoding="utf-8")


def _start(app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
    cache = get_cache(app.config.nb_execution_cache_path)
    pool = ThreadPoolExecutor(_CORES)
    for docname in docnames:
        path = Path(env.doc2path(docname))
        text = path.read_text(encoding="utf-8")
        if Page.of(docname).is_set or not is_myst_markdown_notebook(text):
            continue
        notebook = read_myst_markdown_notebook(text, path=path)
        try:
            _keep(app, docname, cache.merge_match_into_notebook(notebook)[1])
        except KeyError:
            timeout = app.config.nb_execution_timeout
            _RUNS[docname] = pool.submit(kernels.run, notebook, path.parent, timeout)
    pool.shutdown(wait=False)


def _collect(app: Sphinx, docname: str) -> str:
    """Wait for one notebook, and store it. Return what went wrong, if anything did."""
    path, result = app.env.doc2path(docname), _RUNS.pop(docname).result()
    verb = "FAILED" if result.err else "ran"
    print(f"{verb} {Page.of(docname).slug} in {result.time:.1f} s; {len(_RUNS)} to go", flush=True)
    if result.err:
        return _COLOUR_CODES.sub("", f"{path}\n{result.err}")
    _keep(app, docname, result.nb)
    bundle = CacheBundleIn(result.nb, str(path), data={"execution_seconds": result.time})
    cache = get_cache(app.config.nb_execution_cache_path)
    cache.cache_notebook_bundle(bundle, check_validity=False, overwrite=True)
    return ""


def finish(app: Sphinx, *failures: str) -> None:
    """Wait for every notebook, and stop the build with all that failed."""
    failures += tuple(_collect(app, docname) for docname in list(_RUNS))
    if any(failures):
        raise ExtensionError("\n".join(filter(None, failures)))


def _wait_for(app: Sphinx, docname: str, source: list[str]) -> None:
    if docname in _RUNS and (failure := _collect(app, docname)):
        finish(app, failure)


def _finish_if_parallel(app: Sphinx, *_: Any) -> None:
    """With `--jobs`, pages are read in other processes, which cannot wait for ours."""
    if app.parallel > 1:
        finish(app)


def _write_side_by_side(app: Sphinx, env: BuildEnvironment) -> None:
    """The kernels are done, so their cores can write pages. Sphinx forks, which is safe on Linux."""
    finish(app)
    if sys.platform == "linux" and app.parallel <= 1:
        app.parallel = _CORES + 1  # it counts itself


def _abandon(app: Sphinx, error: Exception | None) -> None:
    while _RUNS:
        _RUNS.popitem()[1].cancel()


def connect(app: Sphinx) -> None:
    kernels.prepare()
    app.connect("config-inited", _choose_cache)
    app.connect("env-before-read-docs", _start)
    app.connect("env-before-read-docs", _finish_if_parallel, priority=510)
    app.connect("source-read", _wait_for, priority=50)
    app.connect("env-updated", _write_side_by_side)
    app.connect("build-finished", _abandon)
