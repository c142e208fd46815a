"""The files that a build publishes beside the warehouse."""

from pathlib import Path

from cohortcast.study import Study
from cohortcast.warehouse import open_warehouse

REPORT = "report.html"
BOUNDARIES = "urbanized_area_boundaries.gpkg"
OPTIONAL_FILES = (BOUNDARIES,)


def write_outputs(study: Study, work_dir: Path, folder: Path) -> list[Path]:
    """Write the study's other files from the work folder's warehouse into a folder, and return them."""
    from cohortcast.report import write_report

    with open_warehouse(work_dir) as marts:
        files = [write_report(marts, folder / REPORT)]
    if study.names("blocks"):
        from cohortcast.pipeline.urban_boundaries import write_urban_boundaries

        files.append(write_urban_boundaries(study, work_dir, folder / BOUNDARIES))
    return files


def remove_stale_outputs(published: list[Path], out_dir: Path) -> None:
    """Remove what an earlier study left in the folder and this one does not write."""
    for name in set(OPTIONAL_FILES) - {file.name for file in published}:
        (out_dir / name).unlink(missing_ok=True)
