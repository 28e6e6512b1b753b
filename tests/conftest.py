import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def corpus():
    folder = os.environ.get("WDVIZ_CORPUS")
    if not folder or not Path(folder).is_dir():
        pytest.skip("set WDVIZ_CORPUS to the folder of public graph files")
    return Path(folder)
