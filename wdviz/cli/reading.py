"""The arguments that say which graph to read, and how."""

from __future__ import annotations

import argparse

from wdviz.formats import load
from wdviz.model.instance import Instance


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a graph in any format that wdviz reads")
    parser.add_argument("--k", help="require K edge-disjoint paths between all pairs instead")
    parser.add_argument("--bound", metavar="B", help="give every vertex the bound B instead")


def read_instance(args: argparse.Namespace) -> Instance:
    instance = load(args.file)
    if args.k is not None:
        instance = instance.with_k(args.k)
    return instance if args.bound is None else instance.with_bound(args.bound)
