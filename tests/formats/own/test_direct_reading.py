"""The short ways through an instance file, against the long ones."""

import json
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.strategies import instances
from wdviz.formats import read, reading
from wdviz.formats.own import instance_file
from wdviz.formats.own.samples import samples
from wdviz.model.errors import InputError

CELLS = st.sampled_from(
    [
        *("a", "b", "", "x", "never", "7/2", "07", True, None, []),
        *(0, 1, 7, -2, 10**30, Decimal("1.5"), Decimal("NaN")),
    ]
)


def assert_read_alike(data):
    file = json.dumps(data).encode()
    assert reading.starts_as_instance_file(file)
    direct = read(file, "a.json")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(reading, "starts_as_instance_file", lambda data: False)
        assert direct == read(file, "a.json")


def test_the_samples_are_read_as_their_tables_would_be():
    for sample in samples().values():
        assert_read_alike(instance_file.instance_to_dict(sample))


@settings(max_examples=60)
@given(instances(), st.randoms(use_true_random=False))
def test_any_instance_is_read_as_its_tables_would_be(instance, rng):
    data = instance_file.instance_to_dict(instance)
    for vertex in data["vertices"]:
        vertex |= rng.choice(
            [{}, {"label": " A"}, {"label": ""}, {"x": 0.1, "y": -3}, {"lower": 0}]
        )
    for edge in data["edges"]:
        edge |= rng.choice([{}, {}, {}, {"cost": -1}, {"use": "never"}])
    assert_read_alike(data)


@settings(max_examples=300)
@given(
    st.dictionaries(st.sampled_from(["id", "bound", "x", "y", "label"]), CELLS, max_size=2),
    st.dictionaries(st.sampled_from(["u", "cost", "wu", "wv", "mu", "use"]), CELLS, max_size=2),
)
def test_plain_items_give_the_instance_or_the_message_that_others_do(vertex, edge):
    def outcome():
        vertices = [{"id": "a", "x": 1, "y": 2} | vertex, {"id": "b"}]
        plain = {"u": "a", "v": "b", "cost": 1}  # beside which True must not pass for 1
        data = {"vertices": vertices, "edges": [plain, plain | edge]}
        try:
            return instance_file.instance_from_dict(data)
        except InputError as error:
            return str(error)

    quick = outcome()
    with pytest.MonkeyPatch.context() as patch:
        for name in ("plain_vertices", "plain_edges"):
            patch.setattr(instance_file, name, lambda data: ())
        assert quick == outcome()
