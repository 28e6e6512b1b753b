import base64
import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.strategies import instances, k4
from wdviz.formats.own.link_code import Stored, decode, encode
from wdviz.model.errors import InputError
from wdviz.model.settings import Choice, Settings

SETTINGS = Settings(pace="batch", alpha="5/2", choices=(Choice(1, fix=2),))


@given(instances())
def test_a_code_holds_everything(instance):
    stored = Stored(instance, SETTINGS, 0.1 + 0.2)
    assert decode(encode(stored)) == stored


@given(st.data())
def test_a_damaged_code_is_refused_or_unchanged(data):
    stored = Stored(k4(), SETTINGS, 1.0)
    code = encode(stored)
    start = data.draw(st.integers(0, len(code) - 1))
    damaged = code[:start] + data.draw(st.text(max_size=2)) + code[start + 1 :]
    try:
        assert decode(damaged) == stored
    except InputError as error:
        assert "damaged" in str(error) or "version" in str(error)


def test_a_code_that_unpacks_too_far_is_refused():
    packed = base64.urlsafe_b64encode(zlib.compress(b" " * 30_000_000)).decode().rstrip("=")
    with pytest.raises(InputError, match="more than 20 MB"):
        decode(f"1.{packed}")
