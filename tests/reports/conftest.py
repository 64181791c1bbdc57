import pytest

from tests.reports.support import chunker_of


@pytest.fixture(scope="session")
def small(tmp_path_factory):
    return chunker_of(tmp_path_factory.mktemp("grammar"))
