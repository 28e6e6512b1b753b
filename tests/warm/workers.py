"""A warm server's worker processes are forks too, and so import nothing."""

import os
import signal
import socket
import sys
import threading
from contextlib import suppress
from types import SimpleNamespace

import psutil

from wdviz.lab import process


def fork_workers():
    """Call this while there is only one thread. A copy of the process stays behind to be forked."""
    ours, theirs = socket.socketpair()
    if os.fork() == 0:
        ours.close()
        _fork_on_request(theirs)
    theirs.close()
    turn = threading.Lock()

    def start(*_, **__):
        with turn:
            return _AsPopen(ours)

    process.subprocess = SimpleNamespace(Popen=start, PIPE=None)


def _fork_on_request(line):
    signal.signal(signal.SIGCHLD, lambda *_: _reap())
    while pipes := socket.recv_fds(line, 1, 2)[1]:
        if (pid := os.fork()) == 0:
            signal.signal(signal.SIGCHLD, signal.SIG_DFL)
            line.close()
            for standard, pipe in enumerate(pipes):
                os.dup2(pipe, standard)
            sys.stdin = open(0, closefd=False)  # noqa: SIM115
            process._serve()
        for pipe in pipes:
            os.close(pipe)
        line.sendall(pid.to_bytes(4))
    os._exit(0)


def _reap():
    with suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


class _AsPopen:
    def __init__(self, line):
        (requests, stdin), (stdout, replies) = os.pipe(), os.pipe()
        socket.send_fds(line, [b"?"], [requests, replies])
        os.close(requests)
        os.close(replies)
        self.stdin, self.stdout = os.fdopen(stdin, "wb"), os.fdopen(stdout, "rb")
        self._process = psutil.Process(int.from_bytes(line.recv(4)))

    def poll(self):
        return None if self._process.is_running() else 0

    def kill(self):
        with suppress(psutil.NoSuchProcess):
            self._process.kill()

    def wait(self):
        if self.poll() is None:
            self._process.wait()
