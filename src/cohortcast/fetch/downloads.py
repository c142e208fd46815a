"""The files of a study, and the folder that keeps them. A file is whole, or it is not there."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from http import HTTPStatus
from pathlib import Path

from cohortcast.fetch.client import Client
from cohortcast.fetch.contents import Check, FetchError, holds_data
from cohortcast.fetch.services import Service, without_secrets
from cohortcast.problems import Problem

DATA_FOLDER = "data"


@dataclass(frozen=True)
class Download:
    """One file.

    inputs: the study inputs that name it.
    write: gets it from `service` into a scratch path, or raises FetchError.
    by_hand: how a person gets the same file.
    extra: the word that `--skip` takes to do without it, if a study can.
    instead: an older file that serves if this one cannot be had.
    if_absent: what a study loses without it, if it may go on when the publisher has no such file.
    """

    name: str
    inputs: tuple[str, ...]
    service: Service
    write: Callable[[Client, Path], None]
    by_hand: str
    extra: str = ""
    instead: "Download | None" = None
    if_absent: str = ""

    @property
    def lacks_key(self) -> bool:
        """Whether its service needs a key that the user has not set."""
        return bool(self.service.key_variable) and not self.service.key

    def path_in(self, folder: Path) -> Path:
        """Where a study's folder keeps it."""
        return folder / DATA_FOLDER / self.name


def plain_file(
    service: Service, path: str, input_name: str, check: Check, extra: str = "", name: str = "", by_hand: str = ""
) -> Download:
    """A file at a fixed address, kept under the publisher's name unless another is given."""
    name = name or path.rsplit("/", 1)[-1]

    def write(client: Client, target: Path) -> None:
        download_checked(client, service, service.url(path), target, name, check)

    return Download(name, (input_name,), service, write, by_hand or f"download {service.url(path)}", extra)


def download_checked(client: Client, service: Service, url: str, target: Path, label: str, check: Check) -> None:
    """Download a file, and raise FetchError unless it is what was asked for."""
    client.download(service, url, target, label)
    if not holds_data(target):
        raise FetchError(f"{service.name} sent a web page or an empty reply in place of the file")
    check(target)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch path beside `path`, which takes its place in one step if the block succeeds."""
    scratch = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        yield scratch
        with scratch.open("rb+") as file:
            os.fsync(file.fileno())
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


@dataclass
class Gathered:
    """The files that the study will name, what the user should know of them, and those that could not be had."""

    downloads: list[Download] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


def gather(downloads: Sequence[Download], folder: Path, client: Client, refresh: bool) -> Gathered:
    """Get every file that the folder lacks, going on past failures."""
    data = folder / DATA_FOLDER
    if not data.exists():
        data.mkdir(parents=True)
        # NHGIS forbids redistribution, and the rest is large.
        (data / ".gitignore").write_text("*\n", encoding="utf-8")
    gathered = Gathered()
    for number, wanted in enumerate(downloads, 1):
        step, path, older = f"[{number}/{len(downloads)}]", wanted.path_in(folder), wanted.instead
        # An older file that is here already keeps its place, so that running again does not change a study.
        keeps_older = older and not refresh and holds_data(older.path_in(folder)) and not holds_data(path)
        error = None if keeps_older else _get(wanted, folder, client, refresh, step)
        if older and not holds_data(path) and not _get(older, folder, client, refresh, step):
            gathered.downloads.append(older)
            gathered.notes.append(f"{older.name} stands in for {wanted.name}; --refresh asks for that again.")
        elif error is None:
            gathered.downloads.append(wanted)
        elif wanted.if_absent and error.status == HTTPStatus.NOT_FOUND and not holds_data(path):
            gathered.notes.append(f"{wanted.name} is not at its usual address, so {wanted.if_absent}.")
        else:
            gathered.problems.append(Problem(path, "", str(error), _remedy(wanted, path)))
    return gathered


def _get(download: Download, folder: Path, client: Client, refresh: bool, step: str) -> FetchError | None:
    """See that a file is in the folder. Returns why it could not be downloaded."""
    path, step = download.path_in(folder), f"{step} {download.name}"
    if holds_data(path) and (not refresh or download.lacks_key):
        client.progress(f"{step}: already here" + (", and there is no key to refresh it" if refresh else ""))
        return None
    if download.lacks_key:
        client.progress(f"{step}: needs a key")
        return FetchError(f"{download.service.name} needs a key")
    client.progress(f"{step}: downloading")
    try:
        with replacing(path) as scratch:
            download.write(client, scratch)
    except FetchError as error:
        client.progress("    failed")
        return error
    return None


def _remedy(download: Download, path: Path) -> str:
    if download.lacks_key:
        return f"Either {download.service.key_advice}, or {_by_hand(download)}"
    return "The earlier file is kept" if holds_data(path) else f"Try again, or {_by_hand(download)}"


def _by_hand(download: Download) -> str:
    skip = f"; --skip {download.extra} does without it" if download.extra else ""
    return without_secrets(f"{download.by_hand}, and save it under this name{skip}")
