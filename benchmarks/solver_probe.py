"""One timed solve in a fresh process, printed as JSON. `benchmarks.solver` runs this."""

from __future__ import annotations

import argparse
import json
import resource
import sys
import time

from wdviz.algorithms import run, with_families
from wdviz.formats import load
from wdviz.model.settings import Settings


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    parser.add_argument("--tree", action="store_true")
    parser.add_argument("--tour", action="store_true", help="k = 2 and every bound 2")
    parser.add_argument("--families", action="store_true", help="paper pace, with every family")
    options = parser.parse_args()

    start = time.process_time()
    instance = load(options.file)
    if options.tour:
        instance = instance.with_k(2).with_bound(2)
    settings = Settings(
        problem="tree" if options.tree else "network",
        pace="paper" if options.families else "batch",
    )
    trace = run(instance, settings)
    if options.families:
        trace = with_families(trace)
    seconds = time.process_time() - start

    if trace.status != "solved":
        sys.exit(f"{options.file} ended as {trace.status}.")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    print(json.dumps({"seconds": seconds, "megabytes": megabytes, "lp": str(trace.lp_value)}))


if __name__ == "__main__":
    main()
