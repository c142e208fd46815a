import pytest
from readers.synthetic_files import Reading


@pytest.fixture
def read(tmp_path_factory):
    # The folder's name must hold no year, which a Census file would take as its own.
    return Reading(tmp_path_factory.mktemp("inputs"))
