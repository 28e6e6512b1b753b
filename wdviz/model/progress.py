"""How long work reports on itself."""

from collections.abc import Callable
from typing import TypeAlias

# Called often with what is being done and the share finished, if known.
# To stop the work it raises `Cancelled`.
Progress: TypeAlias = Callable[[str, float | None], None]


def silent(activity: str, share: float | None) -> None:
    """The progress callback that ignores every report."""
