import pytest

from tests.app.pages.run.asking import Asker


@pytest.fixture
def asker(app):
    return Asker(app)
