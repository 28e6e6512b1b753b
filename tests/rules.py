"""The example rules of the manual, taken from its page."""

import re

from tests.browser import ROOT

PAGE = (ROOT / "docs" / "rules.md").read_text(encoding="utf-8")
SOURCE = "\n\n".join(re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL))

_defined = {}
exec(SOURCE, _defined)
jain, timid, strict = (_defined[name] for name in ("jain", "timid", "strict"))
