"""A lesson's Markdown: prose as HTML with MathML, and the directives that stand between it."""

from __future__ import annotations

import re
import shlex
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from html import escape, unescape
from itertools import groupby
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.token import Token
from mdit_py_plugins.colon_fence import colon_fence_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.substitution import substitution_plugin

from wdviz.model.errors import InputError, quoted

_QUANTITY = re.compile(r"\{\{([^{}]*)\}\}")
_MATH_ATTRIBUTES = re.compile(
    r"display(style)?|mathvariant|stretchy|fence|form|accent|width|[lr]space|linethickness|"
    r"columnalign|(min|max)size|movablelimits|scriptlevel"
)


class Html(str):
    """Text that is markup already. Any other text is escaped on its way to a page."""


class LessonError(InputError):
    def __init__(self, line: int, problem: object) -> None:
        super().__init__(f"line {line}: {problem}")


@dataclass(frozen=True)
class Directive:
    """`::name words key=value` on one line, or with three colons round a body."""

    name: str
    line: int
    words: tuple[str, ...]
    options: dict[str, str]
    rest: str  # all that follows the name, as typed
    body: str = ""


@dataclass(frozen=True)
class Prose:
    tokens: list[Token] = field(repr=False)
    first_line: int  # of the text that the tokens were read from


def _one_line_directive(state: StateBlock, line: int, last: int, silent: bool) -> bool:
    text = state.src[state.bMarks[line] + state.tShift[line] : state.eMarks[line]]
    if state.is_code_block(line) or not re.match("::[a-z]", text):
        return False
    if not silent:
        token = state.push("colon_fence", "", 0)
        token.info, token.map = text[2:], [line, line + 1]
        state.line = line + 1
    return True


_MARKDOWN = (
    MarkdownIt("commonmark", {"html": False})
    .enable("table")
    .use(dollarmath_plugin, allow_labels=False, allow_space=False, double_inline=True)
    .use(colon_fence_plugin)
    .use(substitution_plugin)
    .disable("substitution_block")
)
_MARKDOWN.block.ruler.before("fence", "directive", _one_line_directive, {"alt": ["paragraph"]})


def parts_of(text: str, first_line: int = 1) -> Iterator[Prose | Directive]:
    for is_directive, group in groupby(_MARKDOWN.parse(text), lambda t: t.type == "colon_fence"):
        if is_directive:
            yield from (_directive(token, first_line) for token in group)
        else:
            yield Prose(list(group), first_line)


def _directive(token: Token, first_line: int) -> Directive:
    line = first_line + (token.map or [0])[0]
    name, _, rest = token.info.strip().partition(" ")
    if token.level:
        raise LessonError(line, f"{quoted(name)} is inside a list or a quotation. Move it out.")
    if re.search(r"^::+[a-z]", token.content, re.MULTILINE):
        raise LessonError(line, f"{quoted(name)} is not closed. End it with a line of :::.")
    reader = shlex.shlex(rest, posix=True)
    reader.whitespace_split, reader.quotes, reader.escape, reader.commenters = True, '"', "", ""
    try:
        pieces = list(reader)
    except ValueError:
        raise LessonError(line, "A quotation mark is not closed.") from None
    pairs = [re.fullmatch(r"([a-z]+)=(.*)", piece) for piece in pieces]
    words = tuple(piece for piece, pair in zip(pieces, pairs, strict=True) if not pair)
    options = {pair[1]: pair[2] for pair in pairs if pair}
    return Directive(name, line, words, options, rest.strip(), token.content)


@dataclass(frozen=True)
class Renderer:
    quantity: Callable[[str], str]  # what stands for {{…}}
    image: Callable[[str], str]  # the address under which a picture is embedded

    def html(self, prose: Prose) -> Html:
        line = prose.first_line
        for block in prose.tokens:
            line = prose.first_line + block.map[0] if block.map else line
            for token in block.children or [block]:
                line += token.type in ("softbreak", "hardbreak")
                try:
                    self._resolve(token)
                except InputError as error:
                    raise LessonError(line, error) from None
        return Html(_MARKDOWN.renderer.render(prose.tokens, _MARKDOWN.options, {}))

    def text(self, source: str, first_line: int) -> Html:
        return self.html(Prose(_MARKDOWN.parse(source), first_line))

    def inline(self, source: str, line: int) -> Html:
        return self.html(Prose(_MARKDOWN.parseInline(source), line))

    def _resolve(self, token: Token) -> None:
        if token.type == "substitution_inline":
            token.type, token.content = "text", self.quantity(token.content)
        elif token.type.startswith("math_"):
            source = _QUANTITY.sub(lambda found: self.quantity(found[1]), token.content)
            token.content = _mathml(source, "inline" if token.type == "math_inline" else "block")
            token.type = "html_inline"
        elif token.type == "image":
            token.attrs["src"] = self.image(str(token.attrs["src"]))


def _mathml(source: str, display: str) -> str:
    try:
        root = convert_to_element(source, display=display)
    except Exception:  # it has a dozen classes of its own, and lets Python's through too
        raise InputError(f"The formula {quoted(source.strip())} cannot be read.") from None
    for element in root.iter():
        if element.tag != "mtext" and re.match(r"\\[a-zA-Z]", element.text or ""):
            raise InputError(f"The formula has the unknown command {quoted(element.text)}.")
    return _written([root])


def _written(elements: Sequence[Element]) -> str:
    """The converter's own writer would let the text of a formula through as markup."""
    parts = []
    for element in elements:
        kept = {k: v for k, v in element.attrib.items() if _MATH_ATTRIBUTES.fullmatch(k)}
        attributes = "".join(f' {name}="{escape(value)}"' for name, value in kept.items())
        text = unescape(element.text or "")
        tag, inside = element.tag, escape(text) + _written(list(element))
        if tag == "mi" and len(text) == 1:
            tag = "mo" if unicodedata.category(text) == "Sm" else tag  # a typed ≤ needs its space
            attributes += " data-letter" * text.isalpha()
            # Firefox would take the letter from a mathematics font, whatever the style says.
            attributes += ' mathvariant="normal"' * ("mathvariant" not in kept)
        elif tag == "mo" and text in ("/", "|"):
            attributes += ' lspace="0" rspace="0"'
        elif tag == "msup" and unescape(element[1].text or "") == "*":  # the star is high already
            tag, inside = "mrow", f"{_written([element[0]])}<mtext>*</mtext>"
        parts.append(f"<{tag}{attributes}>{inside}</{tag}>")
    return "".join(parts)
