"""TGF, SIF and LGL. Nothing marks them, so each must show that it is not an edge list.

A file's suffix, or the user's word, lowers the bar, but the content must still fit.
"""

from __future__ import annotations

import re

from wdviz.formats.graphs.lines import add_edges, count_edges, split_lines
from wdviz.formats.mapping.census import Census, column
from wdviz.formats.mapping.columns import end_columns, key
from wdviz.formats.mapping.raw import RawGraph, check_rows, clean
from wdviz.formats.tables.ends import Ends
from wdviz.formats.text.numerals import looks_numeric
from wdviz.model.errors import InputError, quoted
from wdviz.model.wording import count

_SAMPLE = 50_000
_TGF_RULE = re.compile(r"\n[^\S\n]*+#[^\S\n]*+(?=\n|\Z)")
# Those that Cytoscape's manual lists or its tables are given, and Pathway Commons' commonest.
_INTERACTION = re.compile(
    r"pp|pd|pr|rc|cr|gl|pm|mp|interacts(?:.with)?|activates|inhibits|in-complex-with|controls-.*"
)


def _sample(text: str) -> str:
    return text if len(text) <= _SAMPLE else text[:_SAMPLE].rpartition("\n")[0]


def lookalike(text: str) -> str | None:
    """The layout that a text may have although it passes for an edge list."""
    if "#" not in (text := _sample(text)):
        return None
    _, rows = split_lines(text)
    if is_tgf(text, by_suffix=True):
        ids = column(rows[: rows.index(["#"])], 0)
        ends = {name for words in rows[len(ids) + 1 :] for name in words[:2]}
        return "tgf" if ends and ends <= set(ids) and len(set(ids)) == len(ids) else None
    if not is_lgl(text, by_suffix=True):
        return None
    tail, links = "", []
    for words in rows:
        if words[0] == "#":
            tail = words[1]
        else:
            links.append([tail, *words])
    own, usual = Ends(links, 0, 1), Ends(links, 1, 2)
    if not own.is_simple or own.numeric[0] != own.numeric[1]:
        return None
    is_unlike_edges = own.are_numbered and usual.pieces > 1 if own.numeric[0] else True
    return "lgl" if is_unlike_edges else None


def is_tgf(text: str, by_suffix: bool) -> bool:
    """A lone # stands between the vertices, each listed once, and edges that join them."""
    if not (rule := _TGF_RULE.search(text)):
        return False
    _, vertices = split_lines(text[: rule.start()])
    ids = set(column(vertices, 0))
    if not ids or any(name[0] in "#%" for name in ids):
        return False
    _, edges = split_lines(_sample(text[rule.end() :]))
    ends = {*column(edges, 0), *column(edges, 1)}
    if by_suffix or len(ids) < len(vertices) or not ends:
        return by_suffix
    labels = set(column(vertices, 1))
    if all(map(str.isdigit, ids | ends)) and not any(map(looks_numeric, labels)):
        return True
    could_be_edges = labels <= ids and any(words[0] != words[1] for words in vertices)
    return ends <= ids and not could_be_edges


def read_tgf(text: str, census: Census) -> RawGraph:
    raw = RawGraph.of("TGF")
    raw.directed = True
    above, below = _TGF_RULE.split(text, maxsplit=1)
    lines, vertices = split_lines(above)
    census.vertices(len(vertices))
    for line, (name, *label) in zip(lines, vertices, strict=True):
        raw.vertices.add({"id": clean(name), "label": clean(" ".join(label))}, line)
    lines, edges = split_lines(below, above.count("\n") + 2)
    for words in edges if max(map(len, edges), default=0) > 3 else ():
        words[2:] = [" ".join(words[2:])]
    add_edges(raw, lines, edges, "label", census)
    return raw


def _sif_lines(text: str) -> tuple[list[int], list[list[str]]]:
    """Names may hold spaces if tabs stand between them."""
    if "\t" not in text:
        return split_lines(text)
    return split_lines(
        text, split=lambda line: list(filter(None, map(str.strip, line.split("\t"))))
    )


def is_sif(text: str, by_suffix: bool) -> bool:
    """The second word of each line is a kind of interaction, and the rest are vertices."""
    _, rows = _sif_lines(_sample(text))
    links = [words for words in rows if len(words) > 1]
    if not links or min(map(len, links)) < 3 or any(words[0][0] in "#%" for words in rows):
        return False
    if end_columns(rows[0]) or "interaction" in map(key, rows[0]):
        return False
    tails, kinds, heads = (set(column(links, place)) for place in range(3))
    if kinds & (tails | heads) or any(kind[-1] in ",;" for kind in kinds):
        return False
    if all(map(_INTERACTION.fullmatch, kinds)):
        return True
    if all(map(looks_numeric, heads)):  # They may be costs.
        return by_suffix and all(name.isdigit() for name in tails | heads)
    # Signalling networks have the kinds 1 and -1.
    is_worded = all(k[0].isalpha() for k in kinds - {"1", "-1"})
    widths, further = set(map(len, links)), {word for words in links for word in words[3:]}
    is_worded &= widths == {3} or (len(widths) > 1 and not any(map(looks_numeric, further)))
    has_header = {word for words in links[1:] for word in words}.isdisjoint(links[0])
    return by_suffix or (is_worded and bool(tails & heads) and not has_header)


def read_sif(text: str, census: Census) -> RawGraph:
    raw = RawGraph.of("SIF")
    raw.directed = True
    lines, rows = _sif_lines(text)
    widths = list(map(len, rows))
    if 2 in widths:
        at = widths.index(2)
        raise InputError(f"Line {lines[at]} is {quoted(' '.join(rows[at]))}. Write “a pp b”.")
    # Some programs put a score where a second neighbour would stand.
    fourths = set(column(rows, 3)) - {""} if set(widths) <= {1, 4} else {""}
    is_scored = all(map(looks_numeric, fourths)) and not all(
        map(str.isdigit, fourths.union(column(rows, 0)))
    )
    if is_scored:
        places = [line for line, width in zip(lines, widths, strict=True) if width > 1]
        listed = [(w[0], w[2], w[3], w[1]) for w in rows if len(w) > 1]
    else:
        check_rows(sum(widths) - 2 * len(rows))
        places = [line for line, w in zip(lines, rows, strict=True) for _ in w[2:]]
        listed = [(w[0], head, "", w[1]) for w in rows for head in w[2:]]
    if census.omission:
        count_edges(raw, listed, "score", census, once="arc")
    links = dict(zip(listed, places, strict=True))
    add_edges(raw, list(links.values()), list(links), "score", census)
    _add_vertices(raw, [w[0] for w in rows if len(w) == 1])
    if repeats := len(listed) - len(links):
        raw.notes.append(f"Left out {count(repeats, 'repeated interaction')}, as Cytoscape does.")
    return raw


def is_lgl(text: str, by_suffix: bool) -> bool:
    """Below “# a” stand the neighbours of a, each perhaps with a weight."""
    _, rows = split_lines(_sample(text))
    if not rows or rows[0][0] != "#" or any(len(w) > 2 or w == ["#"] for w in rows):
        return False
    tails = [words[1] for words in rows if words[0] == "#"]
    links = [words for words in rows if words[0] != "#"]
    heads, weights = set(column(links, 0)), set(column(links, 1)) - {""}
    if not all(map(looks_numeric, weights)) or re.search("[,;|]", "".join(heads)):
        return False
    tail, is_grouped = "", True  # An edge list may have a comment above each vertex's edges.
    for words in rows:
        tail = words[1] if words[0] == "#" else tail
        is_grouped &= words[0] in ("#", tail)
    above, below = ({re.sub(r"\d{1,3}", "0", name) for name in names} for names in (tails, heads))
    is_unlike_edges = (
        not weights
        or not all(map(str.isdigit, weights))
        or above <= below
        or not all(map(str.isdigit, heads.intersection(tails)))
    )
    return by_suffix or (len(set(tails)) > 1 and not is_grouped and is_unlike_edges)


def read_lgl(text: str, census: Census) -> RawGraph:
    raw = RawGraph.of("LGL")
    tails, lines, edges = [], [], []
    for line, words in zip(*split_lines(text), strict=True):
        if words[0] == "#" and len(words) == 2:
            tails.append(words[1])
        elif words[0] != "#" and len(words) < 3:
            words.insert(0, tails[-1])
            lines.append(line)
            edges.append(words)
        else:
            raise InputError(
                f"Line {line} is {quoted(' '.join(words))}. Write “# a”, and below it a "
                "neighbour a line, as “b” or “b COST”."
            )
    add_edges(raw, lines, edges, "weight", census)
    _add_vertices(raw, tails)
    return raw


def _add_vertices(raw: RawGraph, others: list[str]) -> None:
    ends = [row.get(end, "") for row in raw.edges.rows for end in ("source", "target")]
    for name in filter(None, dict.fromkeys([*ends, *map(clean, others)])):
        raw.vertices.add({"id": name})
