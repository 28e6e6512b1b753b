"""A list of arcs in every format, for the tests and the benchmark of the limits."""

import gzip
import io
import json
import sys
import zipfile
from importlib import import_module
from itertools import combinations, islice

import numpy as np
import openpyxl

Arcs = list[tuple[int, int, int]]


def set_limits(monkeypatch, **limits):
    """In each module that has taken them over."""
    import_module("wdviz.formats.detect")  # Loaded later, the readers would keep them for good.
    for name, module in list(sys.modules.items()):
        for limit in limits.keys() & vars(module) if name.startswith("wdviz.") else ():
            monkeypatch.setattr(module, limit, limits[limit])


def lines(form, arcs):
    return "".join(form.format(*arc) for arc in arcs).encode()


def one_way(count, size):
    """Different pairs of vertices below `size`, with a cost each."""
    pairs = islice(combinations(range(size), 2), count)
    return [(u, v, 1 + (u + v) % 97) for u, v in pairs]


def two_way(count, size):
    arcs = one_way(count, size)
    return arcs + [(v, u, cost) for u, v, cost in arcs]


def _size(arcs):
    return 1 + max(max(u, v) for u, v, _ in arcs)


def _lines(form, arcs, head="", foot="", vertex=""):
    """Vertices are numbered from 1. `{n}` and `{m}` in the head are the counts."""
    size = _size(arcs)
    head = head.replace("{n}", str(size)).replace("{m}", str(len(arcs)))
    before, _, after = head.partition("{vertices}")
    vertices = "".join(vertex % (i + 1) for i in range(size)) if vertex else ""
    body = "".join(form.format(u + 1, v + 1, cost) for u, v, cost in arcs)
    return (before + vertices + after + body + foot).encode()


def _text(*form, **more):
    return lambda arcs: _lines(form[0], arcs, *form[1:], **more)


def _json(document):
    def write(arcs):
        return json.dumps(document(arcs, range(_size(arcs))), separators=(",", ":")).encode()

    return write


def _matrix(arcs):
    size = _size(arcs)
    if len({frozenset(arc[:2]) for arc in arcs}) < len(arcs):
        return b""  # It has one place for a pair.
    rows = [["0"] * size for _ in range(size)]
    for u, v, cost in arcs:
        rows[u][v] = rows[v][u] = str(cost)
    return "\n".join(map(",".join, rows)).encode()


def _tsplib(arcs):
    if len({frozenset(arc[:2]) for arc in arcs}) < len(arcs):
        return b""  # Likewise.
    head = "DIMENSION: {n}\nEDGE_DATA_FORMAT: EDGE_LIST\nEDGE_DATA_SECTION\n"
    return _lines("{} {}\n", arcs, head, "-1\nEOF\n")


def _graph6(arcs):
    if len({frozenset(arc[:2]) for arc in arcs}) < len(arcs):
        return b""  # Likewise.
    size = _size(arcs)
    bits = np.zeros(18 + (size * (size - 1) // 2 + 5) // 6 * 6, int)
    bits[:18] = list(map(int, f"{size:018b}"))
    bits[[18 + v * (v - 1) // 2 + u for u, v, _ in arcs]] = 1
    return b"~" + bytes((63 + bits.reshape(-1, 6) @ [32, 16, 8, 4, 2, 1]).tolist())


def workbook(**sheets):
    """openpyxl's frame round rows that are written directly, which is far quicker."""
    book, frame, packed = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    book.remove(book.active)
    for name in sheets:
        book.create_sheet(name)
    book.save(frame)

    def cell(place, value):
        if isinstance(value, str):
            return f'<c r="{place}" t="inlineStr"><is><t>{value}</t></is></c>'
        return f'<c r="{place}"><v>{value}</v></c>'

    with zipfile.ZipFile(frame) as old, zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new:
        parts = {name: old.read(name) for name in old.namelist()}
        for number, rows in enumerate(sheets.values(), 1):
            body = "".join(
                f'<row r="{i}">'
                + "".join(cell(f"{c}{i}", x) for c, x in zip("ABCDE", row, strict=False))
                + "</row>"
                for i, row in enumerate(rows, 1)
            )
            name = f"xl/worksheets/sheet{number}.xml"
            before, _, rest = parts[name].partition(b"<sheetData")
            after = rest[rest.index(b"<pageMargins") :]
            parts[name] = before + f"<sheetData>{body}</sheetData>".encode() + after
        for name, content in parts.items():
            new.writestr(name, content)
    return packed.getvalue()


_CSV = _text("{},{},{}\n", "source,target,cost\n")
_XML_EDGE, _XML_NODE = '<edge source="{}" target="{}"/>', '<node id="%d"/>'

WRITERS = {
    "CSV": _CSV,
    "CSV in gzip": lambda arcs: gzip.compress(_CSV(arcs), 1),
    "text": _text("v{} v{} {}\n", "# a comment\n\n"),
    "matrix": _matrix,
    "xlsx": lambda arcs: workbook(Edges=[("source", "target", "cost"), *arcs]),
    "wdviz CSV": _text(
        "edge,{},{},{}\n",
        "wdviz,source,target,cost,id,value\n{vertices}",
        "k,,,,,1\n",
        vertex="vertex,,,,%d\n",
    ),
    "DOT": _text("{}->{}[w={}]\n", "digraph {\n", "}"),
    "GML": _text(
        "edge[source {} target {} w {}]\n", "graph [\n{vertices}", "]", vertex="node [ id %d ]\n"
    ),
    "GraphML": _text(
        _XML_EDGE, "<graphml><graph>{vertices}", "</graph></graphml>", vertex=_XML_NODE
    ),
    "GEXF": _text(
        _XML_EDGE,
        "<gexf><graph><nodes>{vertices}</nodes><edges>",
        "</edges></graph></gexf>",
        vertex=_XML_NODE,
    ),
    "node-link JSON": _json(
        lambda arcs, ids: {
            "nodes": [{"id": i} for i in ids],
            "links": [{"source": u, "target": v, "w": cost} for u, v, cost in arcs],
        }
    ),
    "JSON edges": _json(lambda arcs, ids: {"edges": arcs}),
    "JSON lists": _json(lambda arcs, ids: arcs),
    "instance file": _json(
        lambda arcs, ids: {
            "vertices": [{"id": i} for i in ids],
            "edges": [{"u": u, "v": v, "cost": cost} for u, v, cost in arcs],
        }
    ),
    "Python tuples": _text("({}, {}, {}), ", "[", "]"),
    "Python dictionaries": _text("{} {} {{'w': {}}}\n"),
    "Pajek": _text("{} {} {}\n", "*Vertices {n}\n*Arcs\n"),
    "Matrix Market": _text(
        "{} {} {}\n", "%%MatrixMarket matrix coordinate integer general\n{n} {n} {m}\n"
    ),
    "graph6": _graph6,
    "TGF": _text("{} {} {}\n", "{vertices}#\n", vertex="%d\n"),
    "SIF": _text("{} pp {} {}.5\n"),
    "LGL": _text("# {}\n{} {}.5\n"),
    "DIMACS": _text("a {} {} {}\n", "c a comment\np sp {n} {m}\n"),
    "TSPLIB": _tsplib,
    "SteinLib": _text("A {} {} {}\n", "SECTION Graph\nNodes {n}\nArcs {m}\n", "END\nEOF\n"),
    "SNDlib": _text(
        "L ( {} {} ) 0 0 0 {} ( )\n", "NODES (\n{vertices})\nLINKS (\n", ")\n", vertex="%d\n"
    ),
}
