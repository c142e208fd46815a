import pyarrow as pa
import pyogrio
import pytest
import shapely

from cohortcast.pipeline.reading import read_study
from cohortcast.study import Study

# Metres east and north of a point in Alaska, where a degree of longitude is half a degree of latitude.
LOCAL_METRES = "+proj=aeqd +lat_0=61 +lon_0=-150 +ellps=WGS84"


@pytest.fixture(scope="session")
def write_map():
    """Writes rows that each have a `shape` as a GIS file, in the format of the path's suffix."""

    def write(path, rows, crs=LOCAL_METRES, **options):
        table = pa.Table.from_pylist([{**row, "shape": shapely.to_wkb(row["shape"])} for row in rows])
        kind = "Polygon" if path.suffix == ".shp" else "Unknown"
        pyogrio.write_arrow(table, path, geometry_name="shape", geometry_type=kind, crs=crs, **options)
        return path

    return write


@pytest.fixture
def read(tmp_path):
    """Reads a study of files, or of {name: text} to write first, without building it."""

    def read_inputs(urban=None, reading=None, **inputs):
        for name, files in inputs.items():
            if isinstance(files, dict):
                for file, text in files.items():
                    (tmp_path / file).write_text(text)
            inputs[name] = [str(file) for file in files]
        study = Study.model_validate({"inputs": inputs, "urban": urban or {}, "reading": reading or {}})
        return read_study(study.located_at(tmp_path / "study.yml"))

    return read_inputs
