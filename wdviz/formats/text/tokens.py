"""A stream of tokens with line numbers, for the formats that nest."""

from __future__ import annotations

import html
import re

from wdviz.model.errors import InputError, quoted


class Tokens:
    """The pattern's named groups are the kinds of token. Those of the kind "skip" are skipped."""

    def __init__(self, text: str, pattern: re.Pattern[str], format: str) -> None:
        self._source, self._pattern, self._format = text, pattern, format
        self._end = 0
        self.kind, self.text, self.line = "", "", 1
        self.take()

    def take(self) -> str:
        """Move on, and return the token passed. At the end of the file the kind is "end"."""
        passed = self.text
        while True:
            self.line += self.text.count("\n")
            match = self._pattern.match(self._source, self._end)
            if match is None:
                self.text = self._source[self._end : self._end + 20]
                self.kind = "unknown" if self.text else "end"
                return passed
            self.kind, self.text, self._end = match.lastgroup or "", match[0], match.end()
            if self.kind != "skip":
                return passed

    def run(self, pattern: re.Pattern[str]) -> list[tuple[str, ...]]:
        """Pass all that matches again and again from this token on, and return the groups."""
        start = end = self._end - len(self.text)
        found = []
        while self.kind not in ("end", "unknown") and (match := pattern.match(self._source, end)):
            found.append(match.groups(""))
            end = match.end()
        if found:
            self.text, self._end = self._source[start:end], end
            self.take()
        return found

    def accept(self, *texts: str) -> bool:
        found = self.kind != "unknown" and self.text.lower() in texts
        if found:
            self.take()
        return found

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise self.unexpected(quoted(text))

    def unexpected(self, wanted: str) -> InputError:
        found = "the file ends" if self.kind == "end" else f"there is {quoted(self.text)}"
        return InputError(
            f"At line {self.line} {found} where {self._format} needs {wanted}. "
            "Correct it there, or export the graph again."
        )


def without_entities(text: str) -> str:
    """&amp; as &. On its own, `html.unescape` would also alter a name such as “R&copy”."""
    return re.sub(r"&#?\w{1,10};", lambda match: html.unescape(match[0]), text)
