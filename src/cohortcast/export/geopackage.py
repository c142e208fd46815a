"""Totals as a GeoPackage: a layer for each level or set of zones, a feature for each place, a field for each year."""

import re
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import pyarrow as pa
import pyarrow.compute as pc
import pyogrio
import shapely
from pyogrio.errors import DataLayerError, DataSourceError

from cohortcast.export.selection import ZONE_TOTALS, Selection
from cohortcast.problems import CohortcastError
from cohortcast.warehouse import Warehouse

MEASURES = {"population": "pop", "lower_80": "lower", "upper_80": "upper"}
# SQLite holds 2,000 columns, and ArcGIS takes field names of 64 characters.
MAX_FIELDS, MAX_SCENARIO_LENGTH = 1990, 48


class Layout(NamedTuple):
    """The mart of polygons, the columns that name a layer and a feature, and SQL for one layer's features in order."""

    shapes: str
    layer: str
    feature: str
    features_sql: str


PLACES = Layout(
    "dim_shapes",
    "geo_level",
    "geoid",
    """
    select geoid, place_label as name, county_geoid, state_geoid, shape
    from dim_places left join dim_shapes using (geoid)
    where geoid in (select geoid from chosen where geo_level = ?) order by geoid
    """,
)
ZONES = Layout(
    "dim_zone_shapes",
    "zone_set",
    "zone",
    """
    select zone_set, zone, shape
    from (select distinct zone_set, zone from chosen where zone_set = ?)
    left join dim_zone_shapes using (zone_set, zone)
    order by zone
    """,
)


def write(warehouse: Warehouse, selections: Sequence[Selection], path: Path) -> list[str]:
    """Write the layers. A place with no polygon keeps its row, so that a layer still adds up."""
    (selection,) = selections
    layout = ZONES if selection.table == ZONE_TOTALS else PLACES
    if not warehouse.has(layout.shapes):
        raise CohortcastError("The warehouse has no polygons. Add inputs.boundaries to the study and build it again.")
    warehouse.connection.execute(f"create or replace temp table chosen as {selection.sql}")
    fields = _field_names(warehouse.rows("select distinct scenario, year from chosen order by all"))
    if len(fields) * len(MEASURES) > MAX_FIELDS:
        raise CohortcastError("A layer cannot hold so many fields. Narrow the export with --scenario or --year.")
    description = warehouse.settings["name"] + (": synthetic data" if warehouse.is_synthetic else "")
    notes = []
    for value, level in _stems(warehouse.values(f"select distinct {layout.layer} from chosen order by all")).items():
        layer = _layer(warehouse, layout, value, fields)
        if missing := layer["shape"].null_count:
            notes.append(f"{missing:,} of the {len(layer):,} features in the layer {level} have no polygon.")
        write_layer(path, level, layer, description)
    return notes


def write_layer(path: Path, name: str, table: pa.Table, description: str) -> None:
    """Add a layer of multipolygons, from a table whose `shape` is WKB in longitude and latitude."""
    shapes = shapely.from_wkb(table["shape"].to_numpy())
    polygons, owners = shapely.get_parts(shapes, return_index=True)
    if len(polygons):
        shapely.multipolygons(polygons, indices=owners, out=shapes)
    try:
        with _path_for_pyogrio(path) as writable:
            pyogrio.write_arrow(
                table.drop_columns("shape").append_column("shape", pa.array(shapely.to_wkb(shapes), pa.binary())),
                writable,
                layer=name,
                driver="GPKG",
                geometry_name="shape",
                geometry_type="MultiPolygon",
                crs="EPSG:4326",
                layer_options={"DESCRIPTION": description},
                # Older QGIS and ArcGIS warn about later versions.
                dataset_options={"VERSION": "1.2"},
            )
    except (DataSourceError, DataLayerError) as error:
        raise CohortcastError(f"The GeoPackage could not be written ({error}). Check the disk space.") from error


@contextmanager
def _path_for_pyogrio(path: Path) -> Iterator[Path]:
    """pyogrio takes a `!` for the end of an archive's name, so such a file is written elsewhere and copied."""
    if "!" not in str(path):
        yield path
        return
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "layers.gpkg"
        if path.exists():
            shutil.copyfile(path, copy)
        yield copy
        shutil.copyfile(copy, path)


def _field_names(keys: list[tuple[str, int]]) -> list[str]:
    """`SSP2_2050` and the like."""
    stems = _stems([scenario for scenario, _ in keys])
    return [f"{stems[scenario]}_{year}" for scenario, year in keys]


def _stems(names: list[str]) -> dict[str, str]:
    """Each name in letters, digits and underscores, and distinct whatever their case."""
    stems: dict[str, str] = {}
    for name in dict.fromkeys(names):
        stem = plain = re.sub(r"[^A-Za-z0-9]+", "_", name).strip("_")[:MAX_SCENARIO_LENGTH] or "scenario"
        copy = 1
        while stem.lower() in map(str.lower, stems.values()):
            copy += 1
            stem = f"{plain}_{copy}"
        stems[name] = stem
    return stems


def _layer(warehouse: Warehouse, layout: Layout, level: str, fields: list[str]) -> pa.Table:
    layer = warehouse.connection.sql(layout.features_sql, params=[level]).to_arrow_table()
    columns = {name: layer[name] for name in layer.column_names}
    for measure, prefix in MEASURES.items():
        # Every place has every scenario and year, so the sorted column is a matrix.
        ordered = f"select {measure} from chosen where {layout.layer} = ? order by scenario, year, {layout.feature}"
        values = warehouse.connection.sql(ordered, params=[level]).to_arrow_table()[measure]
        if pc.count(values).as_py():
            for position, field in enumerate(fields):
                columns[f"{prefix}_{field}"] = values.slice(position * len(layer), len(layer))
    return pa.table(columns).combine_chunks()
