import pytest
from awkward_study import build_awkward_study
from harness import run_command


@pytest.fixture(scope="session")
def awkward(tmp_path_factory):
    return build_awkward_study(tmp_path_factory)


@pytest.fixture
def export(tmp_path):
    """Exports a build to a file or folder of this name, and returns its path."""

    def exported(built, name, *arguments):
        status, _, errors = run_command("export", built.out, "--out", tmp_path / name, *arguments)
        assert status == 0, errors
        return tmp_path / name

    return exported
