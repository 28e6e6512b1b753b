"""Files as released versions wrote them. Add to them, and never change one."""

import json
from pathlib import Path

import pytest

from wdviz import load
from wdviz.formats.own.link_code import Stored, decode
from wdviz.formats.own.run_file import run_from_json
from wdviz.model.connectivity import Connectivity, Pair
from wdviz.model.instance import Edge, Instance, Vertex
from wdviz.model.settings import Settings
from wdviz.verify import verify

FOLDER = Path(__file__).parent
INSTANCE = Instance(
    [Vertex("a", "7/2", 0, 0), Vertex("007", None, 90, 0, "東京"), Vertex("c", 4, 40, 70.5)],
    [Edge("a", "007", "5/2", 1, 2), Edge("a", "c", mu=3), Edge("007", "c", "1/3")],
    Connectivity(1, [Pair("a", "007", 2)]),
    "Released",
    "A triangle.",
    Settings(drop="lazy"),
)


@pytest.mark.parametrize("name", ["instance-1.json", "instance-1.graphml", "instance-1.csv"])
def test_an_instance_opens_whole(name):
    assert load(FOLDER / name) == INSTANCE


@pytest.mark.parametrize("name", ["run-1.json", "load-run-1.json"])
def test_a_run_opens_and_verifies(name):
    trace = run_from_json((FOLDER / name).read_bytes())
    assert (trace.instance, trace.status, verify(trace).fault) == (INSTANCE, "solved", None)


def test_a_link_opens_whole():
    code = (FOLDER / "link-1.txt").read_text(encoding="ascii")
    assert decode(code) == Stored(INSTANCE, Settings(pace="batch"), 2.5)


def test_an_autosave_record_opens_whole():
    """tests/app/session/test_recent.py also opens it in a browser, with its place."""
    stores = json.loads((FOLDER / "autosave-1.json").read_text(encoding="ascii"))
    (record,) = stores["indexedDB"]["records"].values()
    assert decode(record["code"]) == Stored(INSTANCE, Settings(pace="batch"), 2.5)
