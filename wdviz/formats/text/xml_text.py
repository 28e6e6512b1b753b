"""XML without entities or namespaces, and with a limit on nesting."""

from __future__ import annotations

import io
from xml.etree.ElementTree import Element, ParseError
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from wdviz.formats.mapping.raw import check_depth, clean
from wdviz.model.errors import InputError


def parse_xml(text: str) -> Element:
    """Programs disagree on the namespaces of one format, so tags lose theirs."""
    content = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(content))
    depth = 0
    try:
        for event, element in iterparse(io.StringIO(content), events=("start", "end")):
            depth += 1 if event == "start" else -1
            check_depth(depth, "The XML")
            if event == "end":
                element.tag = element.tag.rpartition("}")[2]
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


def attributes(element: Element, *names: str) -> dict[str, str]:
    return {name: clean(element.attrib[name]) for name in names if name in element.attrib}
