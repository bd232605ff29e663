"""Number each exercise within its chapter, from what was noted as its page was read.

Sphinx's `numfig` would do it, but loads every page of the book at every build to find them.
"""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx_exercise.nodes import exercise_enumerable_node


def _take_over(app: Sphinx, config: Config) -> None:
    config.numfig = False


def _note(app: Sphinx, doctree: nodes.document) -> None:
    found = [node["ids"][0] for node in doctree.findall(exercise_enumerable_node)]
    app.env.metadata[app.env.docname]["exercises"] = found


def _number(app: Sphinx, env: BuildEnvironment) -> list[str]:
    for docname, noted in env.metadata.items():
        chapter = env.toc_secnumbers.get(docname, {}).get("", ())[:1]
        numbers = {name: (*chapter, n) for n, name in enumerate(noted.get("exercises", []), 1)}
        env.toc_fignumbers[docname] = {"exercise": numbers}
    return []  # Sphinx itself rewrites a chapter whose number has changed


def connect(app: Sphinx) -> None:
    app.connect("config-inited", _take_over, priority=900)  # sphinx-exercise turns it on
    app.connect("doctree-read", _note)
    app.connect("env-get-updated", _number, priority=900)  # after the chapters have theirs
