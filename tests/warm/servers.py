"""Servers that start at once, as copies of a process that has already imported the app."""

import gc
import multiprocessing
import os
import subprocess
import sys
from types import ModuleType
from unittest.mock import patch

from tests.browser import Server

_CAN_FORK = "forkserver" in multiprocessing.get_all_start_methods()
_IMPORTED = [
    *("wdviz.cli", "wdviz.app.main", "wdviz.app.launch", "streamlit.web.cli", "pyarrow"),
    *("matplotlib.figure", "scipy.sparse.csgraph", "tests.warm.bundles", "tests.warm.workers"),
]

gc.set_threshold(200_000, 20, 100)  # here, so that it holds for those imports too


class WarmServer(Server):
    def spawn(self):
        context = multiprocessing.get_context("forkserver" if _CAN_FORK else "spawn")
        if _CAN_FORK:
            context.set_forkserver_preload([__name__, *_IMPORTED])
        process = context.Process(target=_serve, args=[self.arguments])
        # The copy would run the main module again, and AppTest leaves its script there.
        with patch.dict(sys.modules, __main__=ModuleType("__main__")):
            process.start()
        return _AsPopen(process)


def _serve(arguments):
    from streamlit import env_util

    from tests.warm.bundles import offer_bundles
    from tests.warm.workers import fork_workers
    from wdviz.cli import main
    from wdviz.explain.optimum import TIME_LIMITS

    gc.freeze()
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    if _CAN_FORK:
        fork_workers()
    offer_bundles()
    env_util.is_repl = lambda: False  # to find out, it looks up the file of every module
    TIME_LIMITS[4] = "4 s"  # for the test that waits one out
    sys.exit(main(arguments))


class _AsPopen:
    def __init__(self, process):
        self._process = process
        self.pid, self.terminate, self.kill = process.pid, process.terminate, process.kill

    def poll(self):
        return self._process.exitcode

    def wait(self, timeout=None):
        self._process.join(timeout)
        if self.poll() is None:
            raise subprocess.TimeoutExpired("wdviz app", timeout)
