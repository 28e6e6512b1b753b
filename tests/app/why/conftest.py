import pytest

from tests.app.why.asking import Asker


@pytest.fixture
def asker(app):
    return Asker(app)
