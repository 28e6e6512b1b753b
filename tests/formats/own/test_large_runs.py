"""A saved run may pass the limit on files, if it is packed."""

import gzip

import pytest

from tests.exports import FIRST_LOOK, sample
from wdviz.cli import main
from wdviz.formats import read
from wdviz.formats.own.run_file import run_to_json
from wdviz.model.errors import InputError
from wdviz.view.export.files import make, make_for_upload
from wdviz.view.export.request import ExportRequest


@pytest.fixture
def limit(monkeypatch):
    def set_limit(name, size):
        for module in ("wdviz.formats.text.decoding", "wdviz.view.export.files"):
            monkeypatch.setattr(f"{module}.{name}", size)

    set_limit("MAX_FILE_BYTES", len(run_to_json(sample(FIRST_LOOK).trace)) // 2)
    return set_limit


def test_a_large_run_is_packed_and_opens_again(limit, tmp_path):
    source = sample(FIRST_LOOK)
    whole, made = (
        make(source, ExportRequest("json")),
        make_for_upload(source, ExportRequest("json")),
    )
    assert (gzip.decompress(made.data), made.notes) == (whole.data, ())
    assert read(made.data, "run.json.gz").instance.edges == source.trace.instance.edges
    with pytest.raises(InputError, match="packed with gzip"):
        read(whole.data, "run.json")
    (tmp_path / "run.json.gz").write_bytes(made.data)
    assert main(["verify", str(tmp_path / "run.json.gz")]) == 0


def test_a_run_that_cannot_be_opened_again_says_so(limit):
    limit("MAX_UNPACKED_BYTES", 1000)
    made = make_for_upload(sample(FIRST_LOOK), ExportRequest("json"))
    assert "too large to open in the app" in made.notes[0]
    with pytest.raises(InputError, match="batch pace"):
        read(gzip.compress(made.data), "run.json.gz")
