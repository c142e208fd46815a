"""What the command prints as a process of its own."""

import io

from harness import population_table, run_command, start_command, write_study

import cohortcast
from cohortcast.commands.progress import shown_progress
from cohortcast.pipeline.progress import STAGES, stage_of
from cohortcast.project import PART_OF_FOLDER
from cohortcast.sample import write_sample


def small_study(folder):
    return write_study(folder, {"population": population_table(["01001"], [2005, 2010], lambda *cell: 100)})


def test_without_a_terminal_there_is_a_line_a_stage_and_then_the_summary(tmp_path):
    with start_command("build", small_study(tmp_path), cwd=tmp_path) as process:
        stages, summary = process.communicate()[0].split("\n\n", 1)
    first, *between, last = stages.splitlines()
    assert (first, last) == ("Reading the inputs of study", "Writing the report")
    assert sorted(between) == [
        "Checking that the results are plausible",
        "Making the scenarios",
        "Projecting the population",
    ]
    assert "uncontrolled" in summary
    assert summary.count("`method: ensemble` has scored better") == 1
    assert summary.endswith("report.html\n")


def test_a_problem_ends_the_output(tmp_path):
    study = small_study(tmp_path / "study")
    with start_command("build", study, "--set", "horizon_year=2000", "--out", tmp_path / "out") as process:
        output = process.communicate()[0]
    assert process.returncode == 1
    assert output.endswith(
        "horizon_year: 2000 is not 5 to 200 years after the launch. Give a year from 2015 to 2210.\n"
    )
    assert not (tmp_path / "out").exists()


def test_a_terminal_gets_one_bar_that_never_goes_back(monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr("sys.stdout", terminal)
    with shown_progress(is_verbose=False) as progress:
        progress.line("int_places")
        for share, stage in [(0.6, "Making the scenarios"), (0.4, "Scoring the backtest")]:
            progress.share_done(share)
            progress.stage(stage)
    frames = terminal.getvalue().split("\r")
    assert "\n" not in terminal.getvalue()
    assert "int_places" not in terminal.getvalue()
    assert next(frame for frame in frames if "Scoring the backtest" in frame).startswith(" 61%")


def test_every_stage_is_of_real_folders():
    assert {folder for folders in STAGES.values() for folder in folders} <= set(PART_OF_FOLDER)
    assert stage_of("intermediate/controls/int_control_groups.sql") == "Making the scenarios"
    assert stage_of("cohorts/int_projected_cells.py") == "Projecting the population"
    assert stage_of("marts/backtest/fct_backtest.sql") is None


def test_a_parse_is_kept_for_other_folders_and_a_bad_cache_only_costs_time(tmp_path, monkeypatch):
    def lines_of_build(name):
        lines = []
        cohortcast.build(study, tmp_path / name, progress=lines.append)
        return "\n".join(lines)

    # The part with the fewest models.
    study, cache = write_sample(tmp_path / "sample"), tmp_path / "cache"
    study.write_text("inputs: {county_totals: synthetic_county_totals.csv}")
    monkeypatch.setenv("COHORTCAST_CACHE_DIR", str(cache))
    assert "Parsing the dbt project" in lines_of_build("first")
    (kept,) = cache.iterdir()
    whole = kept.read_bytes()
    assert "Parsing the dbt project" not in lines_of_build("second")
    assert kept.read_bytes() == whole, "dbt saves the parse only if it has parsed again"
    kept.write_bytes(whole[:1000])
    lines_of_build("after damage")
    assert kept.stat().st_size > len(whole) / 2
    monkeypatch.setenv("COHORTCAST_CACHE_DIR", str(study))
    assert "could not be kept" in lines_of_build("without a cache")


def test_a_study_that_names_its_method_is_not_told_of_another(tmp_path):
    status, output, _ = run_command("build", small_study(tmp_path), "--set", "method=blend", "--out", tmp_path / "out")
    assert status == 0
    assert "scored better" not in output
