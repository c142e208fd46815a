"""Write the delineated urbanized areas as a GeoPackage."""

from pathlib import Path

import duckdb
import pyarrow as pa
import shapely

from cohortcast.export.geopackage import write_layer
from cohortcast.methods.ground import dissolve
from cohortcast.pipeline.reuse import attach_work_database
from cohortcast.study import Study
from cohortcast.warehouse import FILE_NAME

AREA_SHAPES = """
    select list(shapes.shape order by geoid) as shapes
    from fct_urban_blocks as blocks inner join work.inputs.blocks as shapes using (geoid)
    where blocks.urban_area_id is not null
    group by blocks.urban_area_id
    order by blocks.urban_area_id
"""
MERGED_BLOCKS = """
    select blocks.*, shapes.shape
    from fct_urban_blocks as blocks inner join work.inputs.blocks as shapes using (geoid)
    where blocks.merge_round > 0
    order by geoid
"""


def write_urban_boundaries(study: Study, work_dir: Path, path: Path) -> Path:
    """Two layers: `urbanized_areas`, each dissolved from its blocks, and `merged_blocks`."""
    with duckdb.connect(work_dir / FILE_NAME, read_only=True) as connection:
        attach_work_database(connection, work_dir, study)
        outlines = [
            dissolve(shapely.from_wkb(area.values.to_numpy(zero_copy_only=False))).wkb
            for batch in connection.sql(AREA_SHAPES).to_arrow_reader(1)
            for area in batch["shapes"]
        ]
        areas = connection.sql("from fct_urban_areas order by urban_area_id").to_arrow_table()
        merged = connection.sql(MERGED_BLOCKS).to_arrow_table()
    write_layer(path, "urbanized_areas", areas.append_column("shape", pa.array(outlines, pa.binary())), study.name)
    write_layer(path, "merged_blocks", merged, study.name)
    return path
