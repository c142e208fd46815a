from pathlib import PurePosixPath, PureWindowsPath
from types import SimpleNamespace

import pytest

from cohortcast.commands import shell


@pytest.mark.parametrize(
    ("platform", "path", "typed"),
    [
        ("win32", PureWindowsPath(r"louisiana\county.yml"), "louisiana/county.yml"),
        ("win32", PureWindowsPath(r"C:\My Plans (2026)\O'Neil.yml"), '"C:/My Plans (2026)/O\'Neil.yml"'),
        ("win32", PureWindowsPath(r"R&D\study.yml"), '"R&D/study.yml"'),
        ("linux", PurePosixPath("my $plans/study.yml"), "'my $plans/study.yml'"),
    ],
)
def test_a_printed_path_pastes_into_the_users_shell(monkeypatch, platform, path, typed):
    monkeypatch.setattr(shell, "sys", SimpleNamespace(platform=platform))
    assert shell.as_typed(path) == typed
