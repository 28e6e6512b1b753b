"""XML without entities or namespaces, and with a limit on nesting."""

from __future__ import annotations

import io
from functools import cache
from xml.etree.ElementTree import Element, ParseError, iterparse
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException, ElementTree

from wdviz.formats.mapping.census import Census
from wdviz.formats.mapping.raw import check_depth, clean
from wdviz.model.errors import InputError
from wdviz.model.limits import MAX_NESTING


def parse_xml(text: str) -> Element:
    """Programs disagree on the namespaces of one format, so tags lose theirs."""
    content = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(content))
    # The guarded parser is written in Python, and has nothing to guard against without entities.
    events = ElementTree.iterparse if "<!ENTITY" in content else iterparse
    depth, local = 0, cache(lambda tag: tag.rpartition("}")[2])
    try:
        for event, element in events(io.StringIO(content), events=("start", "end")):
            if event == "end":
                depth -= 1
                element.tag = local(element.tag)
            elif (depth := depth + 1) > MAX_NESTING:
                check_depth(depth, "The XML")
    except DefusedXmlException:
        raise InputError(
            "The XML declares entities, which are not read. Remove its DOCTYPE section."
        ) from None
    except ParseError as error:
        line, column = error.position
        raise InputError(
            f"The XML is broken at line {line + skipped}, column {column + 1}: "
            f"{ErrorString(error.code)}. Correct it there, or export the graph again."
        ) from None
    root: Element = element
    return root


def count_elements(graph: Element, census: Census, *, verbatim: bool = False) -> None:
    """GraphML and GEXF agree on these names."""
    census.vertices(len(list(graph.iter("node"))))
    edges = list(graph.iter("edge"))
    tails, heads = ([edge.get(end, "") for edge in edges] for end in ("source", "target"))
    census.ends(tails, heads, None if verbatim else clean, merges=not verbatim)


def attributes(element: Element, *names: str) -> dict[str, str]:
    return {name: clean(element.attrib[name]) for name in names if name in element.attrib}
