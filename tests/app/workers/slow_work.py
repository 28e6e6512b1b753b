"""Work for jobs to do. A worker process imports this module."""

import os
import time

from wdviz.model.errors import InputError


def process_id(progress):
    return os.getpid()


def spin(progress):
    while True:
        progress(str(os.getpid()), 0.5)
        sum(range(1000))


def hang(progress):
    time.sleep(600)


def refuse(progress):
    raise InputError("No.")


class Unloadable:
    def __reduce__(self):
        return int, ("not a number",)


def crash(progress):
    os._exit(1)


def hang_after_a_word(progress):
    progress(str(os.getpid()), 0.5)
    time.sleep(600)


def refuse_when_orphaned(progress):
    server = os.getppid()
    print("working", flush=True)
    while os.getppid() == server:
        time.sleep(0.01)
    raise InputError("Too late.")


def hang_aloud(progress):
    print("working", flush=True)
    time.sleep(600)
