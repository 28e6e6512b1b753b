"""What tidying gains, as a Markdown table.

    python benchmarks/tidy.py TOOLS

TOOLS is a folder with a generate.py that prints an instance for KIND VERTICES SEED.
"""

from __future__ import annotations

import argparse
import subprocess
import sys
import time
from pathlib import Path
from statistics import mean

from wdviz.algorithms import run
from wdviz.formats.own.instance_file import instance_from_dict, parse_json
from wdviz.lab.tidy import Tidied, tidy
from wdviz.model.settings import Settings

CASES = (
    ("uniform", Settings()),
    ("weighted", Settings()),
    ("steiner", Settings()),
    ("spanning", Settings()),
    ("spanning", Settings(problem="tree")),
)
COLUMNS = ("Kind", "Problem", "Runs", "Cost saved", "Worst load / bound", "Within bounds", "Time")


def measure(script: Path, kind: str, size: int, seeds: int, settings: Settings) -> list[str]:
    results: list[Tidied] = []
    seconds = 0.0
    for seed in range(1, seeds + 1):
        command = [sys.executable, str(script), kind, str(size), str(seed)]
        text = subprocess.check_output(command, encoding="utf-8")
        trace = run(instance_from_dict(parse_json(text)), settings)
        if trace.status == "solved":
            start = time.process_time()
            results.append(tidy(trace))
            seconds += time.process_time() - start
    if not results:
        return ["0", "", "", "", ""]
    before = [float(result.ratio_before or 0) for result in results]
    after = [float(result.ratio or 0) for result in results]
    return [
        str(len(results)),
        f"{mean(float(1 - result.cost / result.cost_before) for result in results):.1%}",
        f"{mean(before):.2f} → {mean(after):.2f}",
        f"{sum(ratio <= 1 for ratio in before)} → {sum(ratio <= 1 for ratio in after)}",
        f"{seconds / len(results):.2f} s",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure what tidying gains.")
    parser.add_argument("tools", type=Path, help="the folder that holds generate.py")
    parser.add_argument("--vertices", type=int, default=50)
    parser.add_argument("--seeds", type=int, default=10)
    args = parser.parse_args()
    print(f"| {' | '.join(COLUMNS)} |\n{'|---' * len(COLUMNS)}|")
    for kind, settings in CASES:
        figures = measure(args.tools / "generate.py", kind, args.vertices, args.seeds, settings)
        print(f"| {' | '.join([kind, settings.problem, *figures])} |", flush=True)


if __name__ == "__main__":
    main()
