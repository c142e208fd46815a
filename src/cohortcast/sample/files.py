"""File writers for the synthetic sample. Each returns the file's name, for study.yml."""

import csv
import json
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

Bounds = tuple[float, ...]


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    """Write rows under a header."""
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(header)
        writer.writerows(rows)
    return path.name


def write_counts(path: Path, axes: Mapping[str, Sequence[Any]], population: NDArray[Any]) -> str:
    """Write an array as a tidy table: a column for each of its axes, then `population`."""
    cells = zip(product(*axes.values()), population.ravel().tolist(), strict=True)
    return write_csv(path, [*axes, "population"], ((*key, count) for key, count in cells))


def write_rectangles(path: Path, rectangles: Iterable[tuple[Bounds, Mapping[str, Any]]]) -> str:
    """Write GeoJSON from each rectangle's (west, south, east, north) and its properties."""
    features = []
    for (west, south, east, north), properties in rectangles:
        ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
        geometry = {"type": "Polygon", "coordinates": [ring]}
        features.append({"type": "Feature", "properties": dict(properties), "geometry": geometry})
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}), encoding="utf-8")
    return path.name
