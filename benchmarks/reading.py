"""Time the reading and checking of a study's inputs, without a build."""

import argparse
import resource
import time
from pathlib import Path

import yaml

from cohortcast.pipeline.reading import read_study
from cohortcast.study import Study


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", type=Path)
    path = parser.parse_args().study
    study = Study(**yaml.safe_load(path.read_text(encoding="utf-8"))).located_at(path)
    start = time.process_time()
    read = read_study(study)
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    rows = sum(file.rows for file in read.context.files)
    print(f"{rows:,} rows in {seconds:.1f} CPU seconds, with a peak of {peak:.1f} GiB")


if __name__ == "__main__":
    main()
