"""The reader of polygons that every GIS input shares: shapefile, zipped shapefile, GeoPackage and GeoJSON.

for path in main_files(paths):
    table, shapes = read_layer(path, context, [], ["population"], {"population": ["pop20"]})
    frame = table.frame(geoid=table.geoid(), shape=shapes)
"""

import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

import numpy as np
import pandas as pd
import pyarrow as pa
import pyogrio
import shapely
from pyogrio.errors import DataLayerError, DataSourceError

from cohortcast.problems import InputError, Problem
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.gis.polygons import clean_polygons
from cohortcast.readers.table import Sheet, Table, limits
from cohortcast.readers.table.sheet import Aliases, Scan
from cohortcast.readers.table.typed import refusing_damage

ID_FIELDS = ("geoid20", "geoid10", "geoid00", "blockid10", "blkidfp00", "geo_id", "affgeoid", "gisjoin", "fips")
SIDECARS = {".dbf", ".shx", ".prj", ".cpg", ".sbn", ".sbx", ".qix", ".qmd", ".xml"}
ZIPPED_FORMATS = {".shp": "shapefile", ".gpkg": "GeoPackage", ".geojson": "GeoJSON"}
SHAPEFILE_NAME_LENGTH = 10


@dataclass(eq=False)
class _Fields(Sheet):
    """A layer's fields, so that they are parsed as any other table is."""

    fields: pa.Table
    first_row_number = 0

    @property
    def head(self) -> list[list[str]]:
        return [self.fields.column_names]

    def batches(self, scan: Scan) -> Iterator[list[pa.Array]]:
        with refusing_damage(self.name, "a table of single values", pa.ArrowException, UnicodeDecodeError):
            for batch in self.fields.to_batches():
                columns = [batch.column(position) for position in [*scan.text, *scan.numbers]]
                columns = [cells if pa.types.is_floating(cells.type) else cells.cast(pa.string()) for cells in columns]
                for cells in columns:
                    cells.validate(full=True)
                yield columns


def main_files(paths: Sequence[Path]) -> list[Path]:
    """The files without the companions of any shapefile among them, which a glob picks up."""
    stems = {path.with_suffix("") for path in paths if path.suffix.lower() == ".shp"}
    return [
        path
        for path in paths
        if path.suffix.lower() not in SIDECARS or not any(str(path).startswith(f"{stem}.") for stem in stems)
    ]


def gis_source(path: Path) -> tuple[str, str] | None:
    """A GIS file's format and its name for GDAL, told from its content. None for any other file."""
    with refusing_damage(str(path), "a file", OSError, zipfile.BadZipFile):
        limits.refuse_past(limits.MAX_FILE_BYTES, path.stat().st_size, str(path), "its size")
        with path.open("rb") as file:
            start = file.read(512)
        if start.startswith(b"PK\x03\x04"):
            return _zipped_source(path)
    if start.startswith(b"\x00\x00\x27\x0a"):
        return "shapefile", _name_for_gdal(path)
    if start.startswith(b"SQLite format 3"):
        return "GeoPackage", _name_for_gdal(path)
    if re.match(rb"(\xef\xbb\xbf)?\s*\{", start):
        return "GeoJSON", _name_for_gdal(path)
    return None


def _name_for_gdal(path: Path) -> str:
    """pyogrio takes a `!` for the end of an archive's name, but leaves GDAL's own virtual paths alone."""
    name = str(path.resolve())
    return f"/vsisubfile/0,{name}" if "!" in name else name


def _zipped_source(path: Path) -> tuple[str, str] | None:
    with zipfile.ZipFile(path) as archive:
        sizes = {PurePosixPath(member.filename): member.file_size for member in archive.infolist()}
    members = [name for name in sizes if name.suffix.lower() in ZIPPED_FORMATS and not name.name.startswith("._")]
    if not members:
        return None
    limits.refuse_past(limits.MAX_UNPACKED_BYTES, sum(sizes.values()), str(path), "its unpacked size")
    if len(members) > 1:
        raise InputError(Problem(path, "", f"the zip holds {len(members)} maps", "Unpack it and name those needed"))
    return f"zipped {ZIPPED_FORMATS[members[0].suffix.lower()]}", f"/vsizip/{{{path.resolve()}}}/{members[0]}"


def read_layer(
    path: Path, context: ReadContext, text: Sequence[str], numbers: Sequence[str], aliases: Aliases, key: str = "geoid"
) -> tuple[Table, np.ndarray]:
    """A file's id field as `key` and any of these fields, in rows numbered from 1, and each row's valid polygon."""
    container, crs, fields, shapes = _read_file(path, context)
    text = [key, *text]
    known = {name: [*aliases.get(name, ()), name[:SHAPEFILE_NAME_LENGTH].rstrip("_")] for name in [*text, *numbers]}
    known[key] += ID_FIELDS if key == "geoid" else ()
    header = _Fields(path, "", context, fields, container=container).header(key, aliases=known)
    if header is None:
        fault = f"there is no field {key}; its fields are {', '.join(fields.column_names)[:200] or 'none'}"
        raise InputError(Problem(path, "", fault, "Add or rename the field; a shapefile needs its .dbf beside it"))
    table = header.read_present(text, numbers)
    if len(table) < len(shapes):
        row = pd.RangeIndex(1, len(shapes) + 1).difference(table.rows.tolist())[0]
        raise InputError(Problem(path, f"row {row}", f"the feature has no {key}", "Give it one, or delete it"))
    context.record(path, len(table), container)
    return table, clean_polygons(shapes, crs, path, context)


def read_shapes(path: Path, context: ReadContext) -> np.ndarray:
    """A file's polygons alone, as WKB in longitude and latitude."""
    container, crs, _, shapes = _read_file(path, context)
    context.record(path, len(shapes), container)
    return clean_polygons(shapes, crs, path, context)


def _read_file(path: Path, context: ReadContext) -> tuple[str, str | None, pa.Table, np.ndarray]:
    source = gis_source(path)
    if source is None:
        remedy = "Give a shapefile's .shp or .zip, a GeoPackage or GeoJSON"
        raise InputError(Problem(path, "", "it is not a GIS file", remedy))
    container, name = source
    with _reading(path, container, context):
        layers = [
            layer for layer, kind in pyogrio.list_layers(name) if re.search("Polygon|Unknown|Collection", kind or "")
        ]
        if len(layers) != 1:
            fault = f"it has {len(layers)} layers of polygons ({', '.join(layers) or 'only points, lines or tables'})"
            raise InputError(Problem(path, "", fault, "Export the one layer of polygons that is needed"))
        meta, table = pyogrio.read_arrow(name, layer=layers[0])
        # GDAL stops without a word where a .dbf is cut short.
        if container.endswith("shapefile") and len(table) < (count := pyogrio.read_info(name)["features"]):
            raise ValueError(f"only {len(table):,} of its {count:,} features have their fields")
    if not len(table):
        raise InputError(Problem(path, "", "it has no features", "Export it again with its features"))
    column = meta["geometry_name"] or "wkb_geometry"
    return container, meta["crs"], table.drop_columns(column), table[column].cast(pa.binary()).to_numpy()


@contextmanager
def _reading(path: Path, container: str, context: ReadContext) -> Iterator[None]:
    """Turn GDAL's errors into problems with the file, and its warnings into the run's."""
    errors = (DataSourceError, DataLayerError, OSError, ValueError, pa.ArrowException, shapely.errors.GEOSException)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", RuntimeWarning)
        try:
            yield
        except errors as error:
            remedy = "Download or export it again; a shapefile needs its .shx and .dbf beside it"
            raise InputError(
                Problem(path, "", f"it cannot be read as {container} ({str(error)[:200]})", remedy)
            ) from error
    if caught:
        context.warn(
            "gis_file_irregular", str(path), f"GDAL gave {len(caught):,} warning(s), first: {caught[0].message}"
        )
