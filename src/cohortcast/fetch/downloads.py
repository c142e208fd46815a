"""The files of a study, and the folder that keeps them. A file is whole, or it is not there."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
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
    """

    name: str
    inputs: tuple[str, ...]
    service: Service
    write: Callable[[Client, Path], None]
    by_hand: str
    extra: str = ""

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


def gather(downloads: Sequence[Download], folder: Path, client: Client, refresh: bool) -> list[Problem]:
    """Get every file that the folder lacks, going on past failures. Returns those."""
    data = folder / DATA_FOLDER
    if not data.exists():
        data.mkdir(parents=True)
        # NHGIS forbids redistribution, and the rest is large.
        (data / ".gitignore").write_text("*\n", encoding="utf-8")
    problems = []
    for number, download in enumerate(downloads, 1):
        path, step = download.path_in(folder), f"[{number}/{len(downloads)}] {download.name}"
        if holds_data(path) and (not refresh or download.lacks_key):
            client.progress(f"{step}: already here" + (", and there is no key to refresh it" if refresh else ""))
            continue
        if download.lacks_key:
            client.progress(f"{step}: needs a key")
            remedy = f"Either {download.service.key_advice}, or {_by_hand(download)}"
            problems.append(Problem(path, "", f"{download.service.name} needs a key", remedy))
            continue
        client.progress(f"{step}: downloading")
        try:
            with replacing(path) as scratch:
                download.write(client, scratch)
        except FetchError as error:
            client.progress("    failed")
            remedy = "The earlier file is kept" if holds_data(path) else f"Try again, or {_by_hand(download)}"
            problems.append(Problem(path, "", str(error), remedy))
    return problems


def _by_hand(download: Download) -> str:
    skip = f"; --skip {download.extra} does without it" if download.extra else ""
    return without_secrets(f"{download.by_hand}, and save it under this name{skip}")
