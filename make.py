"""Set up a virtual environment, and run wdviz or its tests in it. Needs only Python, on any system.

usage: python make.py TASK [ARGUMENT ...]

  run            open the app; the arguments go to `wdviz app`
  test           the tests; the arguments go to pytest
  test-quick     the tests that need no browser
  test-browsers  a short visit in Firefox and in WebKitGTK
  test-oldest    the tests on the lower bounds of requirements.txt, in .venv-oldest
  install        only set up .venv, with the test tools
"""

import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
PYTEST = "pytest", "--maxprocesses=4", "--dist=worksteal"
OLDEST_PYTHON = 3, 11


def call(*command: object) -> int:
    with subprocess.Popen([str(word) for word in command]) as process:
        signal.signal(signal.SIGTERM, lambda *_: process.terminate())
        while True:
            try:
                return process.wait()
            except KeyboardInterrupt:
                continue  # the terminal sent Ctrl+C to the program too, which ends by itself


def must(*command: object) -> None:
    if status := call(*command):
        sys.exit(status)


def python_in(folder: Path) -> Path:
    return folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def environment(name: str, extra: str = "", *pins: str) -> Path:
    """Its interpreter. pip runs only if the dependencies have changed since it last did."""
    folder = ROOT / name
    if not python_in(folder).exists():
        if sys.version_info < OLDEST_PYTHON:
            needed, found = (".".join(map(str, v[:2])) for v in (OLDEST_PYTHON, sys.version_info))
            sys.exit(f"wdviz needs Python {needed} or later, and {sys.executable} is {found}.")
        must(sys.executable, "-m", "venv", folder)
    stamps = [folder / "installed", *[folder / f"installed-{extra}"] * bool(extra)]
    changed = max((ROOT / file).stat().st_mtime for file in ("requirements.txt", "pyproject.toml"))
    if not stamps[-1].exists() or stamps[-1].stat().st_mtime < changed:
        project = f"{ROOT}[{extra}]" if extra else ROOT
        must(python_in(folder), "-m", "pip", "install", "--editable", project, *pins)
        for stamp in stamps:
            stamp.touch()
    return python_in(folder)


def lower_bounds() -> "tuple[str, ...]":
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    return tuple(line.replace(">=", "==") for line in lines if line and line[0] != "#")


def main(task: str = "", *arguments: str) -> int:
    if task == "run":
        return call(environment(".venv"), "-m", "wdviz", "app", *arguments)
    if task == "install":
        environment(".venv", "dev")
        return 0
    # One process more than there are cores, as those with a browser often wait for it.
    whole = [*PYTEST, f"--numprocesses={(os.cpu_count() or 1) + 1}"]
    tests = {
        "test": whole,
        "test-quick": [*PYTEST, "--numprocesses=logical", "-m", "not browser"],
        "test-browsers": ["pytest", "tests/other_browsers/smoke.py"],
        "test-oldest": whole,
    }
    if task not in tests:
        print(__doc__, file=sys.stderr)
        return 2
    if task == "test-oldest":
        python = environment(".venv-oldest", "test", *lower_bounds())
    else:
        python = environment(".venv", "dev")
    os.chdir(ROOT)
    # Where Python may not write bytecode, each process would compile the package and the tests.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    must(python, "-m", "compileall", "-q", "wdviz")
    return call(python, "-m", *tests[task], *arguments)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
