"""Telling a whole data file from an error page or half a download, before it is kept."""

import csv
import os
import re
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path

from cohortcast.fetch.services import without_secrets
from cohortcast.problems import CohortcastError
from cohortcast.readers.table import limits

HEAD_BYTES = 2**14
Check = Callable[[Path], None]


class FetchError(CohortcastError):
    """Why a file could not be had. `passing` marks a fault that another try may not meet."""

    def __init__(
        self, fault: str, status: int = 0, passing: bool = False, unreachable: bool = False, retry_after: float = 0
    ) -> None:
        super().__init__(without_secrets(fault))
        self.status, self.passing, self.unreachable, self.retry_after = status, passing, unreachable, retry_after


def is_web_page(start: bytes) -> bool:
    """Whether content is HTML or XML, as no data file here is."""
    return re.match(rb"(\xef\xbb\xbf)?\s*<", start) is not None


def holds_data(path: Path) -> bool:
    """Whether a file is there and worth handing to a reader, which judges the rest."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        start = file.read(HEAD_BYTES)
    return bool(start.strip()) and not is_web_page(start)


def csv_with(*columns: str) -> Check:
    """A check for a CSV that has these columns, and rows of which the last is whole."""

    def check(path: Path) -> None:
        with path.open("rb") as file:
            head = file.read(HEAD_BYTES).removeprefix(b"\xef\xbb\xbf").strip().splitlines()
            file.seek(max(file.seek(0, os.SEEK_END) - HEAD_BYTES, 0))
            tail = file.read().rstrip(b"\x1a \r\n").splitlines() or [b""]
        header, last = (next(csv.reader([line.decode("latin-1").lower()]), []) for line in (head[0], tail[-1]))
        if missing := [name for name in columns if name not in map(str.strip, header)]:
            raise FetchError(f"the reply is not the expected table: it has no column {', '.join(missing)}")
        if len(head) < 2 or len(last) < len(header):
            raise FetchError("the reply is cut short")

    return check


def zip_with(suffix: str) -> Check:
    """A check for an undamaged zip that holds a file of this kind."""

    def check(path: Path) -> None:
        try:
            with zipfile.ZipFile(path) as archive:
                members = archive.infolist()
                if sum(member.file_size for member in members) > limits.MAX_UNPACKED_BYTES:
                    raise FetchError(f"the zip unpacks to more than {limits.MAX_UNPACKED_BYTES / limits.GIB:g} GiB")
                if not any(member.filename.lower().endswith(suffix) for member in members):
                    raise FetchError(f"the zip holds no {suffix} file")
                if archive.testzip():
                    raise FetchError("the zip is damaged")
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
            raise FetchError(f"the reply is not a whole zip ({error})") from error

    return check
