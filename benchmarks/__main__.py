"""Run the benchmarks of speed and memory, and print their figures as YAML."""

import argparse
import compileall
import json
import os
import platform
import sys
import tempfile
from pathlib import Path
from typing import Any

import yaml

from benchmarks import builds, delineation
from benchmarks.measure import measure
from cohortcast.project import PACKAGE_DIR

NAMES = ("arima", "ipf", "builds", "delineation")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=NAMES, default=NAMES)
    parser.add_argument("--sizes", nargs="*", type=int, default=[6, 60], help="multiples of Louisiana, with every part")
    parser.add_argument("--studies", nargs="+", type=Path, default=[], help="state-sized studies to build as well")
    parser.add_argument("--peers", default=sys.executable, help="the Python that has benchmarks/peers.txt installed")
    arguments = parser.parse_args()

    # As pip does for an installed package, and has done for the dbt that it is measured against.
    compileall.compile_dir(PACKAGE_DIR, quiet=1)
    _show({"machine": {"system": platform.platform(), "cores": os.cpu_count()}})
    for name in arguments.only:
        if name == "builds":
            with tempfile.TemporaryDirectory() as folder:
                _show({name: builds.run(Path(folder), arguments.sizes, arguments.studies)})
        elif name == "delineation":
            _show({name: delineation.run()})
        else:
            _show({name: json.loads(measure([arguments.peers, "-m", f"benchmarks.{name}"]).output)})


def _show(figures: dict[str, Any]) -> None:
    rounded = json.loads(json.dumps(figures), parse_float=lambda text: float(f"{float(text):.3g}"))
    print(yaml.safe_dump(rounded, sort_keys=False), end="", flush=True)


if __name__ == "__main__":
    main()
