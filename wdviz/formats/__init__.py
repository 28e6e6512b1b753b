"""Readers and writers, one module a format.

A parser turns bytes into a `RawGraph` of text cells; `build` gives its columns their meaning.
"""

from wdviz.formats.graphs.graphml import instance_to_graphml
from wdviz.formats.graphs.python_objects import from_dataframes, from_networkx, to_networkx
from wdviz.formats.mapping.build import Reading
from wdviz.formats.options import File, ReadError, ReadOptions
from wdviz.formats.own.csv_file import instance_to_csv
from wdviz.formats.reading import load, read, read_files

__all__ = [
    "File",
    "ReadError",
    "ReadOptions",
    "Reading",
    "from_dataframes",
    "from_networkx",
    "instance_to_csv",
    "instance_to_graphml",
    "load",
    "read",
    "read_files",
    "to_networkx",
]
