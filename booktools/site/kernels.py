"""Run a notebook for the build, in a kernel that starts with its libraries already imported.

Importing sympy, scipy and matplotlib is a third of a chapter's time. On Linux one process imports
them, and each kernel is a fork of it. Elsewhere forking is not safe, and kernels start as usual.
"""

import gc
import multiprocessing
import os
import sys
from multiprocessing import forkserver
from multiprocessing.process import BaseProcess
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from jupyter_cache.executors.utils import single_nb_execution
from jupyter_client import KernelConnectionInfo
from jupyter_client.manager import AsyncKernelManager
from jupyter_client.provisioning.local_provisioner import LocalProvisioner
from nbformat import NotebookNode
from traitlets.config import Config

from mechlib.teaching.picture.saved import STATIC

_SETTINGS = {STATIC: "1", "MPLBACKEND": "module://matplotlib_inline.backend_inline"}
_IMPORTED = [
    *("ipykernel.kernelapp", "mechlib.teaching.machines", "mechlib.teaching.picture.still"),
    *("scipy.integrate", "scipy.interpolate", "scipy.optimize", "sympy.physics.units"),
    *("sympy.assumptions.wrapper", "sympy.tensor.tensor", "PIL.WebPImagePlugin", __name__),
]


def _serve(connection: str, folder: str) -> None:
    from ipykernel.kernelapp import IPKernelApp

    os.chdir(folder)
    gc.freeze()  # sympy makes many small objects, and each sweep would go through every import
    gc.set_threshold(50_000)
    parent = f"--IPKernelApp.parent_handle={os.getppid()}"  # so that it ends if the build does
    IPKernelApp.launch_instance(["-f", connection, parent, "--HistoryManager.hist_file=:memory:"])


class _Child:
    """What a provisioner asks of a `subprocess.Popen`."""

    stdin = stdout = stderr = None

    def __init__(self, process: BaseProcess) -> None:
        self.process, self.kill, self.terminate = process, process.kill, process.terminate

    def poll(self) -> int | None:
        return self.process.exitcode

    def wait(self) -> int | None:
        self.process.join()
        return self.process.exitcode

    def send_signal(self, number: int) -> None:
        if self.process.pid and self.process.is_alive():
            os.kill(self.process.pid, number)


class _Forking(LocalProvisioner):
    process: Any

    async def launch_kernel(self, cmd: list[str], **options: Any) -> KernelConnectionInfo:
        context = multiprocessing.get_context("forkserver")
        arguments = (cmd[cmd.index("-f") + 1], str(options["cwd"]))
        process = context.Process(target=_serve, args=arguments, daemon=True)
        process.start()
        self.process, self.pid = _Child(process), process.pid
        return self.connection_info


class _ForkingManager(AsyncKernelManager):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.provisioner = _Forking(kernel_spec=self.kernel_spec, parent=self)


def prepare() -> None:
    """Set the kernels' environment and imports. Call it before `run`."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # each kernel has one core to itself
    os.environ.update(_SETTINGS)
    if sys.platform == "linux":
        forkserver.set_forkserver_preload(_IMPORTED)


def run(notebook: NotebookNode, folder: Path, timeout: int) -> Any:
    """Run a notebook in place, and return jupyter-cache's account: `nb`, `time` and `err`."""
    with TemporaryDirectory() as private:
        # Sockets in a private folder, where the system has them, in place of open ports.
        sockets = {"transport": "ipc", "ip": f"{private}/kernel"} if os.name == "posix" else {}
        return single_nb_execution(
            notebook,
            str(folder),
            timeout,
            allow_errors=False,
            store_widget_state=False,
            shutdown_kernel="immediate",
            kernel_manager_class=_ForkingManager if sys.platform == "linux" else AsyncKernelManager,
            config=Config(KernelManager=Config(sockets)),
        )
