"""Instances whose explanations can be worked out by hand."""

from dataclasses import replace

from tests.cases import graph, prism
from wdviz.model.connectivity import Connectivity


def laid_out(instance, name, **places):
    vertices = tuple(
        replace(v, x=places[v.id][0], y=places[v.id][1]) if v.id in places else v
        for v in instance.vertices
    )
    return replace(instance, vertices=vertices, name=name)


def two_triangles(bounds=None):
    """x* is 1/2 on the triangles and 1 between them: LP 9, optimum 10."""
    places = {"a": (0, 0), "b": (150, 200), "c": (0, 400), "d": (650, 0), "e": (500, 200)}
    return laid_out(prism(bounds), "Prism", f=(650, 400), **places)


def quarters():
    """x* is 1/4 on the triangles and 1/2 between them. Each vertex and each rung is a tight set."""
    return replace(two_triangles(), connectivity=Connectivity(k=1), name="Quarters")


def square():
    """x* is the 4-cycle, on which every arc is tight."""
    edges = [("ab", 1), ("bc", 1), ("cd", 1), ("ad", 1), ("ac", 5), ("bd", 5)]
    return laid_out(graph(edges, k=2), "Square", a=(0, 0), b=(400, 0), c=(400, 300), d=(0, 300))


def far_triangles():
    """The degree rows alone are met by the two triangles at 6; the cut between them makes it 14."""
    sides = [(pair, 1) for pair in ("ab", "bc", "ac", "de", "ef", "df")]
    edges = graph([*sides, ("ad", 5), ("cf", 5)], k=2).edges
    return replace(two_triangles(), edges=edges, name="Far triangles")


def bridge():
    edges = graph(["ab", "bc", "ac", "de", "ef", "df", "be"]).edges
    return replace(two_triangles(), edges=edges, name="Bridge")


def heavy():
    return replace(graph([("ab", 1, 5, 1), "bc"], bounds={"a": 4}), name="Heavy")


def star():
    """Three leaves need an edge each, and the centre may carry two."""
    return replace(graph(["ha", "hb", "hc"], bounds={"h": 2}), name="Star")


def thin_triangle():
    """x = 1/2 meets every bound, but a path has a vertex of degree 2."""
    return replace(graph(["ab", "bc", "ac"], bounds=1), name="Thin triangle")
