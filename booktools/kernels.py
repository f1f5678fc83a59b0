"""Make kernels start and stop alike, and quietly, for the build, nbval and ``make notebooks``.

This file is a Sphinx extension and a pytest plugin.
"""

import os
import subprocess
import sys
import warnings

import zmq
from jupyter_client.manager import KernelManager
from nbclient import NotebookClient

from booktools import ROOT


async def _do_not_interrupt(manager: KernelManager) -> None:
    """A kernel that is asked to stop, and does not, is still killed a few seconds later."""


def prepare() -> None:
    # A mistake in the user's matplotlibrc would print a warning into a chapter's output.
    os.environ["MPLCONFIGDIR"] = str(ROOT / "_build" / ".matplotlib")
    for name in ("MATPLOTLIBRC", "MPLBACKEND"):
        os.environ.pop(name, None)
    # So would a slow first scan of the fonts, if it were left to a kernel.
    scan = [sys.executable, "-c", "import matplotlib.font_manager"]
    subprocess.run(scan, check=True, capture_output=True)
    # A kernel warns unless its traffic is encrypted, and myst-nb passes it no settings.
    if zmq.has("curve"):
        KernelManager.transport_encryption.default_value = "auto"
    # On Windows pyzmq copes with the default event loop, but warns. Playwright needs that loop.
    warnings.filterwarnings("ignore", "Proactor event loop does not implement", RuntimeWarning)
    # jupyter_client interrupts a kernel before it stops it. On a busy machine the signal can land
    # in the kernel's last reply, and is logged as an error. Only the shutdown uses this method.
    KernelManager._async_interrupt_kernel = _do_not_interrupt  # type: ignore[method-assign, assignment]
    # Now and then ZeroMQ aborts, aloud, as a kernel closes its sockets. A chapter that has been run
    # has nothing to tidy, so its kernel is simply ended.
    NotebookClient.shutdown_kernel.default_value = "immediate"


def pytest_configure() -> None:
    prepare()


def setup(app: object) -> dict[str, bool]:
    prepare()
    return {"parallel_read_safe": True, "parallel_write_safe": True}
