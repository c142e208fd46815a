"""Opening a file by its content, whatever its name says."""

import gzip
import io
import json
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, closing, contextmanager
from functools import partial
from itertools import product
from pathlib import Path, PurePosixPath
from typing import IO, Any

from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.table import limits
from cohortcast.readers.table.columns import cell_text
from cohortcast.readers.table.encodings import wide_encoding
from cohortcast.readers.table.gzip_size import refuse_oversized_gzip
from cohortcast.readers.table.parsed import Table
from cohortcast.readers.table.sheet import Aliases, Header, Sheet
from cohortcast.readers.table.text import BLOCK_BYTES, TextSheet
from cohortcast.readers.table.typed import ParquetSheet, RowsSheet, refusing_damage

TABLE_SUFFIXES = {".csv", ".tsv", ".txt", ".dat", ".json", ".parquet", ".xls", ".xlsx", ".gz"}
WORKBOOK_MEMBERS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
UNPACKING_ERRORS = (
    OSError,
    EOFError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
    RuntimeError,
    ValueError,
)

Opener = Callable[[], AbstractContextManager[IO[bytes]]]


def open_file(path: Path, context: ReadContext) -> list[Sheet]:
    """The sheets of a file: one, or one for each worksheet or member of a zip. Only their first rows are read."""
    with refusing_damage(str(path), "a file", OSError):
        limits.refuse_past(limits.MAX_FILE_BYTES, path.stat().st_size, str(path), "its size")
    sheets = _sheets(path, "", context, lambda: path.open("rb"), depth=0)
    if (wanted := context.study.reading.facts_of(path).sheet) is None or not any(sheet.part for sheet in sheets):
        return sheets
    if chosen := [sheet for sheet in sheets if f": {sheet.part}".casefold().endswith(f": {wanted}".casefold())]:
        return chosen
    remedy = f"Choose one of {some([sheet.part for sheet in sheets], 10)}"
    raise InputError(Problem(path, "", f"it has no sheet {wanted}, which reading.files asks for", remedy))


def read_table(
    path: Path, context: ReadContext, text: Sequence[str], numbers: Sequence[str] = (), aliases: Aliases | None = None
) -> Table:
    """Read the one sheet of a file that has these columns."""
    return only_header(path, context, [*text, *numbers], aliases).read(text, numbers)


def only_header(path: Path, context: ReadContext, required: Sequence[str], aliases: Aliases | None = None) -> Header:
    """The header of the one sheet of a file that has these columns."""
    headers = list(find_headers(path, context, required, aliases))
    refuse_several([header.sheet for header in headers])
    return headers[0]


def refuse_several(sheets: list[Sheet]) -> None:
    """Refuse to choose among the sheets of a file that could each be the table wanted."""
    if len(sheets) > 1:
        fault = f"{some([sheet.part for sheet in sheets])} each have the columns needed"
        remedy = f"If one is the whole table, {sheets[0].setting('sheet', 'NAME')}; if each is a part, join them"
        raise InputError(Problem(sheets[0].path, "", fault, remedy))


def find_headers(
    path: Path, context: ReadContext, required: Sequence[str], aliases: Aliases | None = None, or_give: str = ""
) -> Iterator[Header]:
    """The header of each sheet that has these columns. Refuses a file with none; `or_give` names other formats."""
    sheets, header = open_file(path, context), None
    for header in filter(None, (sheet.header(*required, aliases=aliases) for sheet in sheets)):
        yield header
    if header is None:
        raise missing_columns(path, sheets, required, aliases, or_give)


def missing_columns(
    path: Path, sheets: list[Sheet], required: Sequence[str], aliases: Aliases | None = None, or_give: str = ""
) -> InputError:
    """The refusal of a file in which no sheet has the required columns, told from the nearest header."""
    columns = ", ".join(required) + (f", or give {or_give}" if or_give else "")
    remedy = f"Head the columns {columns}"
    for least, sheet in product(range(len(required), 0, -1), sheets):
        if header := sheet.header(*required, aliases=aliases, least=least):
            missing = " or ".join(name for name in required if name not in header)
            fault = f"there is no column {missing}; its columns are {', '.join(filter(None, header.names))[:200]}"
            return InputError(Problem(sheet.name, "", fault, remedy))
    first = next((row for sheet in sheets for row in sheet.head if any(row)), None)
    if first is None:
        return InputError(Problem(path, "", "it is empty", f"Give a table with the columns {columns}"))
    return InputError(Problem(path, "", f"no header row was found; it begins {', '.join(first)[:80]!r}", remedy))


def no_rows(file: Path | str) -> InputError:
    """The refusal of a table that is only a header."""
    return InputError(Problem(file, "", "it has a header but no rows", "Add the rows"))


def _chunks(opener: Opener, name: str, size: int) -> Iterator[bytes]:
    total = 0
    with refusing_damage(name, "a whole file", *UNPACKING_ERRORS), opener() as stream:
        while chunk := stream.read(size):
            total += len(chunk)
            limits.refuse_past(limits.MAX_UNPACKED_BYTES, total, name, "its unpacked size")
            yield chunk


def _size(opener: Opener, name: str, limit: int) -> int:
    """A stream's bytes, counted up to a limit without being held."""
    size = 0
    for chunk in _chunks(opener, name, BLOCK_BYTES):
        size += len(chunk)
        limits.refuse_past(limit, size, name, "its size")
    return size


def _whole(opener: Opener, name: str) -> bytes:
    _size(opener, name, limits.MAX_IN_MEMORY_BYTES)
    content = io.BytesIO()
    content.writelines(_chunks(opener, name, BLOCK_BYTES))
    return content.getvalue()


@contextmanager
def _gunzipped(opener: Opener) -> Iterator[Any]:
    with opener() as packed, gzip.open(packed) as stream:
        yield stream


@contextmanager
def _member(opener: Opener, member: str) -> Iterator[IO[bytes]]:
    with opener() as packed, zipfile.ZipFile(packed) as archive, archive.open(member) as stream:
        yield stream


def _sheets(path: Path, part: str, context: ReadContext, opener: Opener, depth: int) -> list[Sheet]:
    name = f"{path} [{part}]" if part else str(path)
    with closing(_chunks(opener, name, 512)) as chunks:  # type: ignore[type-var]
        start = next(chunks, b"")
    if depth > 2:
        raise InputError(Problem(name, "", "it is an archive within archives", "Unpack it"))
    if start.startswith(b"\x1f\x8b"):
        size = _size(opener, name, limits.MAX_UNPACKED_BYTES) if depth else path.stat().st_size
        with refusing_damage(name, "a whole file", *UNPACKING_ERRORS), opener() as packed:
            refuse_oversized_gzip(packed, size, name)
        return _sheets(path, part, context, partial(_gunzipped, opener), depth + 1)
    if start.startswith(b"PAR1"):
        return [ParquetSheet(path, part, context, _whole(opener, name) if depth else None, container="Parquet")]
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        return _worksheets(path, part, context, _whole(opener, name))
    if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zipped_sheets(path, part, context, opener, depth)
    opening = cell_text(start.decode(wide_encoding(start) or "utf-8", "ignore"))
    if re.match(r"(?i)<(!doctype|html|\?xml|head|body)", opening):
        remedy = "Download it again; a service sends such a page when a key is missing or it is down"
        raise InputError(Problem(name, "", "it is a web page or XML, not a table", remedy))
    if re.match(r"\[\s*[\[{]", opening):
        return [RowsSheet(path, part, context, lambda: _json_rows(_whole(opener, name), name), container="JSON")]
    return TextSheet(path, part, context, partial(_chunks, opener, name)).readings()[:1]


def _zipped_sheets(path: Path, part: str, context: ReadContext, opener: Opener, depth: int) -> list[Sheet]:
    with (
        refusing_damage(str(path), "a zip file or workbook", *UNPACKING_ERRORS),
        opener() as packed,
        zipfile.ZipFile(packed) as archive,
    ):
        sizes = {member.filename: member.file_size for member in archive.infolist()}
    is_workbook = bool(WORKBOOK_MEMBERS & set(sizes))
    limit = limits.MAX_IN_MEMORY_BYTES if is_workbook else limits.MAX_UNPACKED_BYTES
    limits.refuse_past(limit, sum(sizes.values()), str(path), "its unpacked size")
    if is_workbook:
        return _worksheets(path, part, context, _whole(opener, str(path)))
    members = [
        name
        for name in sorted(sizes)
        if PurePosixPath(name).suffix.lower() in TABLE_SUFFIXES and not PurePosixPath(name).name.startswith("._")
    ]
    if not 0 < len(members) <= limits.MAX_ZIP_MEMBERS:
        fault = f"the zip holds {len(members)} tables, and must hold from 1 to {limits.MAX_ZIP_MEMBERS}"
        raise InputError(Problem(path, "", fault, "Give a zip of the CSV files needed"))
    return [
        sheet
        for member in members
        for sheet in _sheets(path, member, context, partial(_member, opener, member), depth + 1)
    ]


@contextmanager
def _reading_workbook(path: Path) -> Iterator[None]:
    from python_calamine import CalamineError

    with refusing_damage(str(path), "a workbook", CalamineError, *UNPACKING_ERRORS):
        try:
            yield
        except BaseException as error:
            # A Rust panic arrives as a BaseException whose class cannot be imported.
            if type(error).__name__ == "PanicException":
                raise ValueError(str(error)) from error
            raise


def _worksheets(path: Path, part: str, context: ReadContext, content: bytes) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    with _reading_workbook(path):
        if content.startswith(b"PK") and (member := zipfile.ZipFile(io.BytesIO(content)).testzip()):
            raise ValueError(f"{member} fails its checksum")
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def load(title: str) -> list[list[Any]]:
        with _reading_workbook(path):
            return workbook.get_sheet_by_name(title).to_python(skip_empty_area=False)

    return [
        RowsSheet(path, f"{part}: {title}" if part else title, context, partial(load, title), container="Excel")
        for title in (sheet.name for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet)
    ]


def _json_rows(content: bytes, name: str) -> list[list[Any]]:
    with refusing_damage(name, "JSON", ValueError, RecursionError):
        rows = json.loads(content)
    for number, row in enumerate(rows, 1):
        if not isinstance(row, list) or len(row) != len(rows[0]):
            fault = "it is not a list as long as the header"
            raise InputError(Problem(name, f"row {number}", fault, "Give the Census API's reply unchanged, or a CSV"))
    return rows
