"""How long `wdviz convert` takes to refuse a graph past the limits, as a Markdown table.

    python -m benchmarks.limits [WORD ...]

Words choose the rows whose names hold one of them. The status is 1 if a row misses the target.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from tests.formats.listings import WRITERS, Arcs, one_way, two_way
from wdviz.model.limits import MAX_EDGES, MAX_FILE_BYTES, MAX_VERTICES

TARGET, TURNS = 4, 2


def files(words: list[str]) -> Iterator[tuple[str, str, bytes]]:
    tails, heads = (" ".join(f"{letter}{i}" for i in range(1000)) for letter in "ab")
    yield "DOT", "two groups of 1,000", f"graph {{ {{{tails}}} -- {{{heads}}} }}".encode()
    arcs = two_way(MAX_EDGES - 1, 1100)
    cases: dict[str, Arcs] = {
        "600,001 edges": one_way(MAX_EDGES + 1, 1100),
        # Each has an opposite one, and only the last two costs keep too many from pairing off.
        "1,199,998 arcs": [*arcs[:-2], *((u, v, 100) for u, v, _ in arcs[-2:])],
        "2,001 vertices": [*one_way(200_000, MAX_VERTICES), (0, MAX_VERTICES, 1)],
    }
    for name, write in WRITERS.items():
        if not words or any(word in name for word in words):
            yield from ((name, case, write(arcs)) for case, arcs in cases.items())


def converted(path: Path) -> tuple[float, str]:
    """The processor time, and what the command said."""
    before, command = os.times(), [sys.executable, "-m", "wdviz", "convert", str(path)]
    said = subprocess.run(command, capture_output=True, encoding="utf-8", check=False).stderr
    return sum(os.times()[2:4]) - sum(before[2:4]), said


def main() -> int:
    worst = 0.0
    with tempfile.TemporaryDirectory() as folder:
        path, small = Path(folder, "graph"), Path(folder, "tiny")
        small.write_text("a,b,1\n")
        print("| Format | Graph | MB | Seconds | Tiny file | Ratio |\n" + "|---" * 6 + "|")
        for name, case, data in files(sys.argv[1:]):
            if not 0 < len(data) <= MAX_FILE_BYTES:
                continue
            path.write_bytes(data)
            # By turns, as a machine's speed drifts, and the least of each.
            turns = [(converted(small), converted(path)) for _ in range(TURNS)]
            (tiny, _), (seconds, said) = map(min, zip(*turns, strict=True))
            if "the limit is" not in said:
                raise SystemExit(f"{name}, {case}, was not refused for its size: {said}")
            worst = max(worst, seconds / tiny)
            figures = f"{len(data) / 2**20:.1f} | {seconds:.2f} | {tiny:.2f} | {seconds / tiny:.1f}"
            print(f"| {name} | {case} | {figures} |", flush=True)
    return int(worst > TARGET)


if __name__ == "__main__":
    sys.exit(main())
