"""A user's rule from `--rule FILE.py:NAME`. This is the only place where wdviz runs a file."""

from __future__ import annotations

import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

from wdviz.model.errors import InputError, quoted
from wdviz.model.settings import OWN_RULE
from wdviz.rounding.rule import Rule


@dataclass(frozen=True)
class RuleFile:
    path: Path
    name: str

    @classmethod
    def parse(cls, argument: str) -> RuleFile:
        path, _, name = argument.rpartition(":")
        if not path or not name.isidentifier():
            raise InputError(f"--rule is {quoted(argument, 200)}. Write it like my_rule.py:timid.")
        return cls(Path(os.path.abspath(os.path.expanduser(path))), name)

    @property
    def algorithm(self) -> str:
        return OWN_RULE + self.name

    def source(self) -> bytes:
        try:
            return self.path.read_bytes()
        except OSError as error:
            raise InputError(f"Cannot read {quoted(self.path, 200)}: {error.strerror}.") from None

    @contextmanager
    def loaded(self, source: bytes | None = None) -> Iterator[Rule]:
        """Run the file afresh. What it prints goes to standard error, apart from a run's JSON."""
        source = self.source() if source is None else source
        module = sys.modules["wdviz_rule"] = ModuleType("wdviz_rule")  # dataclasses look it up
        module.__file__ = str(self.path)
        if str(self.path.parent) not in sys.path:
            sys.path.append(str(self.path.parent))
        # A worker outlives a run, and would keep the neighbours that the file imported last time.
        for name, other in list(sys.modules.items()):
            file = vars(other).get("__file__") if isinstance(other, ModuleType) else None
            if file and Path(file).parent == self.path.parent and name == Path(file).stem:
                del sys.modules[name]
        with redirect_stdout(sys.stderr):
            try:
                exec(compile(source, self.path, "exec", dont_inherit=True), vars(module))
            except (Exception, SystemExit) as error:
                place = place_of(error) or self.path.name
                raise InputError(f"Cannot load the rule: {told(error)}, at {place}.") from None
            if not callable(rule := getattr(module, self.name, None)):
                raise InputError(f"{self.path.name} defines no function {quoted(self.name)}.")
            yield rule


def told(error: BaseException) -> str:
    """Its kind and its message, on one line."""
    message = error.msg if isinstance(error, SyntaxError) else str(error)
    return type(error).__name__ + f" ({quoted(' '.join(message.split()), 160)[1:-1]})" * bool(
        message
    )


def place_of(error: BaseException) -> str | None:
    """The last line that ran in the user's file, which is the first that is not wdviz's own."""
    ran = (
        (frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)
    )
    frames = [
        frame for frame in ran if not Path(frame[0]).is_relative_to(Path(__file__).parents[1])
    ]
    if not frames and isinstance(error, SyntaxError) and error.filename and error.lineno:
        frames = [(error.filename, error.lineno)]
    own = [frame for frame in frames if frame[0] == frames[0][0]]
    return line_text(*own[-1]) if own else None


def line_text(file: str, line: int) -> str:
    return f"line {line} of {os.path.basename(file)}"
