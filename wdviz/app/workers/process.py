"""Worker processes for long work, so that it can be stopped and never holds up the server.

They are plain subprocesses: `multiprocessing` would run the app's script again in each.
"""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
import time
import traceback
from collections.abc import Callable
from typing import IO, Any

from wdviz.model.errors import SolverError, WdvizError
from wdviz.model.numbers import allow_long_numbers
from wdviz.model.progress import Progress

_SECONDS_BETWEEN_REPORTS = 0.15


class Worker:
    """The server's end of one worker process."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
        )

    def call(
        self, function: Callable[..., Any], arguments: tuple[Any, ...], report: Progress
    ) -> Any:
        requests, replies = self._process.stdin, self._process.stdout
        assert requests is not None and replies is not None
        try:
            _send(requests, (function, arguments))
            while (reply := _receive(replies))[0] == "progress":
                report(*reply[1])
        except (EOFError, OSError, pickle.UnpicklingError):
            self.stop()
            raise SolverError("The solver stopped, perhaps for lack of memory.") from None
        if reply[0] == "error":
            raise reply[1]
        return reply[1]

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()


def _send(stream: IO[bytes], message: object) -> None:
    pickle.dump(pickle.dumps(message, pickle.HIGHEST_PROTOCOL), stream, pickle.HIGHEST_PROTOCOL)
    stream.flush()


def _receive(stream: IO[bytes]) -> Any:
    """Read the whole message first, so that one that fails to load leaves no rest in the pipe."""
    return pickle.loads(pickle.load(stream))


def _serve() -> None:
    """Answer calls until the server closes the pipe."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a library that prints must not write into the replies
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(5)
    allow_long_numbers()
    last_report = 0.0

    def report(activity: str, share: float | None) -> None:
        nonlocal last_report
        if time.monotonic() - last_report > _SECONDS_BETWEEN_REPORTS:
            last_report = time.monotonic()
            _send(replies, ("progress", (activity, share)))

    while True:
        try:
            function, arguments = _receive(sys.stdin.buffer)
            _send(replies, ("done", function(*arguments, progress=report)))
        except (EOFError, BrokenPipeError):
            os._exit(0)
        except WdvizError as error:
            _send(replies, ("error", error))
        except Exception as error:
            traceback.print_exc()
            fault = f"wdviz failed with {type(error).__name__}; the server's log has the details."
            _send(replies, ("error", SolverError(fault)))


if __name__ == "__main__":
    _serve()
