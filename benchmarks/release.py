"""This wdviz against the first release, side by side, at the default pace.

    python -m benchmarks.release --generator PATH/generate.py [--rows ROW ...]

The release is taken from the git history. The two take turns, in fresh processes.
"""

from __future__ import annotations

import argparse
import statistics
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.timing import ROOT, SEEDS, generated, measure, python, show, verdict

RELEASE = "ec30f66"
OPENING_SAMPLE = ROOT / "sample_graphs" / "00-five-towns.json"
TREE = ("--problem", "tree")


class Bench:
    def __init__(self, generator: Path, folder: Path) -> None:
        self.instance = partial(generated, generator, folder)
        self.folder, self.release, self.output = folder, folder / "release", folder / "output"
        self.page = folder / "page.html"
        self.release.mkdir()
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        subprocess.run(["tar", "-x"], input=archive, cwd=self.release, check=True)
        # As pip does for the libraries: where Python may not write bytecode, each run compiles.
        python("-m", "compileall", "-q", ROOT / "wdviz", self.release / "wdviz")

    def saved_run(self, vertices: int, seed: int) -> Path:
        """Written by this wdviz, in a format that the release reads."""
        run = self.folder / f"run-{vertices}-{seed}.json"
        if not run.exists():
            measure(run, "solve", self.instance("weighted", vertices, seed), "--json", repeats=1)
        return run

    def race(self, target: int, command: Callable[[int], list[object]], turns: int = 1) -> None:
        ratios, sizes = [], []
        for seed in SEEDS:
            old, new = [], []
            for _ in range(turns):
                old.append(measure(self.output, *command(seed), tree=self.release, repeats=1))
                size = self.page.stat().st_size if self.page in command(seed) else 0
                new.append(measure(self.output, *command(seed)))
            theirs, ours = (statistics.median(run.seconds for run in runs) for runs in (old, new))
            ratios.append(theirs / ours)
            show(f"seed {seed}: release {theirs:.3f} s, now {ours:.3f} s, {ratios[-1]:.1f}×")
            if size:
                sizes.append(size / self.page.stat().st_size)
                show(f"  the page: {size / 1e6:.1f} MB, now {size / sizes[-1] / 1e6:.1f} MB")
        verdict(f"least {min(ratios):.1f}× faster, target {target}×", min(ratios) >= target)
        if sizes:
            verdict(f"least {min(sizes):.1f}× smaller, target {target}×", min(sizes) >= target)

    def json(self) -> None:
        """solve --json, weighted, 300 vertices"""
        self.race(3, lambda seed: ["solve", self.instance("weighted", 300, seed), "--json"])

    def tree(self) -> None:
        """solve --problem tree, spanning, 300 vertices"""
        self.race(5, lambda seed: ["solve", self.instance("spanning", 300, seed), *TREE], turns=3)

    def verify(self) -> None:
        """verify, weighted, 300 vertices"""
        self.race(10, lambda seed: ["verify", self.saved_run(300, seed)])

    def html(self) -> None:
        """a saved run to .html, weighted, 300 vertices"""
        self.race(5, lambda seed: ["export", self.saved_run(300, seed), "-o", self.page])

    def singh_lau(self) -> None:
        """Singh–Lau, uniform, 50 vertices, every bound 2"""
        flags = ("--algorithm", "singh-lau", "--bound", 2)
        self.race(3, lambda seed: ["solve", self.instance("uniform", 50, seed), *flags], turns=45)

    def start(self) -> None:
        """solve on the opening sample, with imports, against importing its three libraries"""
        commands = ("-c", "import numpy, highspy, flint"), ("-m", "wdviz", "solve", OPENING_SAMPLE)
        turns = [[python(*command)[1] for command in commands] for _ in range(15)]
        floor, ours = map(statistics.median, zip(*turns, strict=True))
        verdict(
            f"{ours:.3f} s, {ours / floor:.2f} times {floor:.3f} s, target 2", ours <= 2 * floor
        )

    def large(self) -> None:
        """each command on 1,000 vertices"""
        run = self.folder / "large.json"
        commands: dict[str, list[object]] = {
            "solve --json": ["solve", self.instance("weighted", 1000, 1), "--json"],
            "solve --problem tree": ["solve", self.instance("spanning", 1000, 1), *TREE],
            "verify": ["verify", run],
            "export": ["export", run, "-o", self.page],
        }
        for name, command in commands.items():
            found = measure(run if "--json" in command else self.output, *command, repeats=1)
            told = (
                f"{found.seconds:.1f} s, {found.megabytes:.0f} MB, {found.reports} progress lines"
            )
            verdict(
                f"{name}: {told}; target under 1 GB", found.megabytes < 1024 and found.reports > 0
            )


ROWS = ("json", "tree", "verify", "html", "singh_lau", "start", "large")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--generator", type=Path, required=True, help="generate.py")
    parser.add_argument("--rows", nargs="+", choices=ROWS, default=ROWS, help="default: all")
    options = parser.parse_args()
    if not options.generator.is_file():
        parser.error(f"{options.generator} does not exist")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options.generator, Path(folder))
        for row in (getattr(bench, name) for name in options.rows):
            print(f"\n{row.__doc__}")
            row()


if __name__ == "__main__":
    main()
