"""The replay of an earlier algorithm's run."""

from __future__ import annotations

from wdviz.verify.algorithms.classics import (
    ClassicRules,
    JainRules,
    LauEtAlRules,
    LauSinghRules,
    SinghLauRules,
)
from wdviz.verify.algorithms.goemans import GoemansRules
from wdviz.verify.algorithms.splitting_off import SplittingRules
from wdviz.verify.fault import at
from wdviz.verify.replay import Replay

CLASSIC_RULES: dict[str, type[ClassicRules]] = {
    "jain": JainRules,
    "lau-et-al": LauEtAlRules,
    "lau-singh": LauSinghRules,
    "singh-lau": SinghLauRules,
    "goemans": GoemansRules,
    "splitting-off": SplittingRules,
}


class ClassicReplay(Replay):
    rules: ClassicRules

    def run(self) -> None:
        with at("the settings"):
            self.rules.check_setting()
        with at("the verdict “infeasible”"):
            settled = self.rules.impossible_without_lp()
        if not settled:
            super().run()
        # These algorithms have no Step 1 to report on.
        self.checked = [line for line in self.checked if not line.startswith("Step 1")]
        self.checked += self.rules.checked
        self.skipped += self.rules.skipped
