import gc
import pickle
from dataclasses import replace
from fractions import Fraction

import pytest

from wdviz.model.errors import InputError
from wdviz.model.instance import Edge, Instance, Vertex


def large():
    edges = [
        Edge(f"v{i % 7}", f"v{7 + i % 5}", Fraction(i - 9, 7), i % 3, 2, i if i % 11 else None)
        for i in range(2_100)
    ]
    return Instance([Vertex(f"v{i}") for i in range(12)], edges, description="Many.")


def test_many_edges_arrive_whole_and_are_not_built_twice(monkeypatch):
    monkeypatch.setattr("wdviz.model.many_edges._AT_ONCE", 800)
    sent = pickle.dumps(large())
    gc.collect()
    arrived = pickle.loads(sent)
    assert arrived == large()
    assert arrived.described.problem[-1] is arrived.edges
    assert pickle.loads(pickle.dumps(arrived.with_k(2))).edges is arrived.edges


def test_their_ends_are_checked_again_for_other_vertices():
    instance = large().with_bound(3)
    with pytest.raises(InputError, match="ends at “v0”"):
        replace(instance, vertices=instance.vertices[1:])
