"""What the tests of the exports share."""

import shutil
import subprocess
from dataclasses import replace
from functools import cache
from itertools import combinations

import pytest

from tests.browser import ROOT
from wdviz.algorithms import run
from wdviz.formats import load
from wdviz.model.connectivity import Connectivity
from wdviz.model.instance import Edge, Instance, Vertex
from wdviz.rounding.families import with_families
from wdviz.view.export.files import Source, make
from wdviz.view.export.request import ExportRequest
from wdviz.view.frames.builder import film_of
from wdviz.view.frames.family import Families

FIRST_LOOK = ROOT / "sample_graphs" / "01-first-look.json"
FIGURE_1 = ROOT / "sample_graphs" / "20-figure-1.json"
AWKWARD_NAMES = ("</script>", "$x_1$", "=1+1", "007", "Łódź", "東京", r"\end{a}%#&~^", "a--b''")


def awkward(names=AWKWARD_NAMES):
    """A complete graph with a parallel edge and a shared one, on names that media misread."""
    edges = [Edge(u, v, 1 + i * 7 % 5) for i, (u, v) in enumerate(combinations(names, 2))]
    edges += [Edge(names[0], names[1], "1/3", mu=2)]
    return Instance([Vertex(name, 3) for name in names], edges, Connectivity(k=2), names[0])


def source_of(instance, **settings):
    trace = with_families(run(instance, replace(instance.settings, **settings)))
    film = film_of(trace)
    return Source(trace, film, Families(trace, film.drawing))


@cache
def sample(path):
    return source_of(load(path))


def tool(*command, cwd):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    done = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    return done.stdout


def exported(source, suffix, **order):
    return make(source, ExportRequest(suffix, **order))
