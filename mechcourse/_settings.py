"""How we set up nbgrader, for the command and for formgrader's buttons alike."""

from typing import Any

from nbconvert.preprocessors import CSSHTMLHeaderPreprocessor
from nbformat import NotebookNode
from nbgrader import preprocessors as steps
from nbgrader.utils import is_grade
from traitlets.config import Config

from mechcourse._execution import GuardedExecute


class HideTracebacks(steps.NbGraderPreprocessor):
    """A traceback quotes its cell, and would show a hidden test on the feedback page."""

    def preprocess_cell(self, cell: NotebookNode, resources: Any, index: int) -> tuple[Any, Any]:
        for output in cell.get("outputs", []) if is_grade(cell) else []:
            if output.output_type == "error":
                output.traceback = [f"{output.ename}: {output.evalue}"]
        return cell, resources


def settings() -> Config:
    config = Config()
    # With no `raise` in the stub, Run All reaches every self-check of a half-finished set.
    config.ClearSolutions.code_stub = {"python": "# YOUR CODE HERE"}
    config.Autograde.autograde_preprocessors = [
        GuardedExecute,
        steps.LimitOutput,
        steps.SaveAutoGrades,
        steps.AssignLatePenalties,
        steps.CheckCellMetadata,
    ]
    config.GenerateFeedback.preprocessors = [
        steps.GetGrades,
        steps.ClearHiddenTests,
        HideTracebacks,
        CSSHTMLHeaderPreprocessor,
    ]
    return config
