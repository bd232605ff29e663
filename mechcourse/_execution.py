"""nbgrader's execution step, made to outlast a cell that never ends or that kills its kernel."""

import os
import re
import subprocess
from tempfile import TemporaryDirectory
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode, v4
from nbgrader.preprocessors import Execute
from nbgrader.utils import is_grade

from mechcourse._repair import inert

STOPPED = "CellStopped"
_MOST_RESTARTS = 6
_MOST_OUTPUT = 2_000_000  # characters that one cell may print or display
_SAFE_OUTPUT = {"text/plain", "text/latex", "image/png", "image/jpeg"}
_RETURNS_POINTS = re.compile(r"^mark(_design)?\(", re.M)


def _failure(reason: str) -> NotebookNode:
    return v4.new_output("error", ename=STOPPED, evalue=reason, traceback=[reason])  # type: ignore[no-any-return]


class GuardedExecute(Execute):
    """Runs the notebook again without each such cell, so that the other problems are marked."""

    def preprocess(self, nb: NotebookNode, resources: Any = None, km: Any = None) -> Any:
        self.stopped: dict[int, str] = {}
        self.index = -1
        self.interrupt_on_timeout = False  # a loop can swallow an interrupt
        self.shutdown_kernel, self.store_widget_state = "immediate", False
        self.record_timing, self.startup_timeout, self.iopub_timeout = False, 120, 30
        while True:
            with TemporaryDirectory() as self.sockets:
                try:
                    return super().preprocess(nb, resources)
                except CellTimeoutError:
                    reason = f"stopped after {self.timeout} s: an endless loop?"
                except DeadKernelError:
                    reason = "it shut down or crashed Python"
            if self.index < 0 or self.index in self.stopped:
                raise RuntimeError("the kernel died before it could run the notebook")
            self.stopped[self.index] = reason
            if len(self.stopped) == _MOST_RESTARTS:
                rest = range(self.index + 1, len(nb.cells))
                self.stopped |= dict.fromkeys(rest, "not run: too many earlier cells were stopped")

    def create_kernel_manager(self) -> Any:
        manager = super().create_kernel_manager()
        manager.kernel_spec_manager = KernelSpecManager(kernel_dirs=[])  # so, this very Python
        if os.name == "posix":  # private sockets, in place of open ports
            manager.transport, manager.ip = "ipc", f"{self.sockets}/kernel"
        return manager

    def setup_kernel(self, **options: Any) -> Any:
        return super().setup_kernel(stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, **options)

    def on_cell_executed(self, **details: Any) -> None:
        payload = details["execute_reply"]["content"].get("payload", [])
        self.exits = any(item.get("source") == "ask_exit" for item in payload)
        super().on_cell_executed(**details)

    def output(self, outs: Any, msg: Any, display_id: Any, cell_index: int) -> Any:
        content = msg["content"]
        if "data" in content:  # markup would run in the marker's browser
            data = {kind: text for kind, text in content["data"].items() if kind in _SAFE_OUTPUT}
            if "text/latex" in data:
                data["text/latex"] = inert(str(data["text/latex"]))
            content["data"] = data
        self.printed += len(str(content))
        if self.printed > _MOST_OUTPUT and msg["msg_type"] in ("stream", "display_data"):
            return None
        return super().output(outs, msg, display_id, cell_index)

    def preprocess_cell(self, cell: NotebookNode, resources: Any, index: int) -> Any:
        if cell.cell_type != "code":
            return cell, resources
        if index in self.stopped:
            cell.outputs = [_failure(self.stopped[index])]
            return cell, resources
        self.index, self.printed, self.exits = index, 0, False
        cell = self.execute_cell(cell, index, store_history=True)
        if self.exits:
            raise DeadKernelError("the cell called exit()")
        # nbgrader gives full marks to a test that shows nothing.
        shown = {output.output_type for output in cell.outputs} & {"execute_result", "error"}
        if is_grade(cell) and _RETURNS_POINTS.search(cell.source) and not shown:
            cell.outputs.append(_failure("the test's points were not displayed"))
        return cell, resources
