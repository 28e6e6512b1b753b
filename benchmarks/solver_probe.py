"""Time one `wdviz solve` in a fresh process, and print JSON. `benchmarks.solver` runs this.

python -m benchmarks.solver_probe FILE [the options of wdviz solve]
"""

from __future__ import annotations

import io
import json
import re
import resource
import sys
import time
from contextlib import redirect_stderr, redirect_stdout
from importlib import import_module

from wdviz import cli

# The command imports these only once it runs, which would put them inside the timing.
LATE_IMPORTS = ("algorithms", "formats.run_file", "view.account", "view.explain.report")


def main() -> None:
    arguments = sys.argv[1:]
    for name in LATE_IMPORTS:
        import_module(f"wdviz.{name}")
    with redirect_stdout(io.StringIO()) as output, redirect_stderr(io.StringIO()) as notes:
        start = time.process_time()
        status = cli.main(["solve", *arguments])
        seconds = time.process_time() - start
    if status:
        sys.exit(f"{notes.getvalue()}wdviz solve {' '.join(arguments)} ended with status {status}.")

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    text = output.getvalue()
    if "--json" in arguments:
        lp = json.loads(text)["lp_value"]
    else:
        (lp,) = re.findall(r"^First LP: (\S+)", text, re.MULTILINE)
    print(json.dumps({"seconds": seconds, "megabytes": megabytes, "lp": lp}))


if __name__ == "__main__":
    main()
