import subprocess
import sys

import pytest
from harness import population_table, run_command, write_study


@pytest.fixture
def population():
    """Two synthetic tracts, in which a cell holds 1, 2 and then 3 people, and three times as many of race b."""

    def people(geoid, year, sex, race, age):
        return (year - 1990) // 10 * (3 if race == "b" else 1)

    return population_table(["22001000100", "22003000100"], [2000, 2010, 2020], people, races=("a", "b"))


def lines_of(output):
    return [" ".join(line.split()) for line in output.splitlines()]


def test_a_sound_study_is_summarised(tmp_path, population):
    quarters = population[["geoid", "year"]].drop_duplicates().assign(population=5)
    study = write_study(tmp_path, {"population": population, "group_quarters": quarters}, name="Synthetic")
    before = set(tmp_path.iterdir())
    status, output, _ = run_command("check", study, "--set", "launch_year=2010", "horizon_year=2032")
    assert status == 0
    lines = lines_of(output)
    for expected in [
        "Study: Synthetic",
        "population population.csv 432 tidy CSV",
        "areas 2 tracts in 2 counties in 1 state",
        "years 2000, 2010, 2020",
        "races a, b",
        "2000 288 72 216",
        "2010 576 144 432 launch",
        "2020 864 216 648 only for scoring",
        "group_quarters 2 places; 2000, 2010, 2020; 10 people in 2020",
        "years 2010 to 2030, every 5 years",
        "No problems found.",
    ]:
        assert expected in lines
    assert any(line.startswith("parts") and "population" in line for line in lines)
    assert any(line.startswith("horizon_between_steps (horizon_year): ") for line in lines)
    assert set(tmp_path.iterdir()) == before


def test_the_problems_of_every_file_come_at_once(tmp_path, population):
    quarters = population[["geoid", "year"]].drop_duplicates()
    population.loc[3, "population"] = -1
    population.loc[7, "sex"] = "x"
    tables = {"population": population, "group_quarters": quarters}
    status, output, errors = run_command("check", write_study(tmp_path, tables, inputs={"controls": "absent.csv"}))
    assert (status, output) == (1, "")
    heading, *problems = errors.splitlines()
    assert heading.endswith("study.yml has 4 problems.") and len(problems) == 4
    for part in ["population.csv, row 5", "population.csv, row 9", "group_quarters.csv", "no file matches absent.csv"]:
        assert sum(part in problem for problem in problems) == 1


def test_the_problems_of_a_study_file_come_at_once(tmp_path):
    (tmp_path / "study.yml").write_text("horizon: 2050\nmethod: best\n")
    status, _, errors = run_command("check", tmp_path / "study.yml")
    assert status == 1 and "2 problems" in errors and "horizon_year" in errors


def test_the_sample_is_checked_without_loading_dbt():
    code = (
        "import sys; from cohortcast.cli import main; status = main(['check']);"
        "assert status == 0 and not {'dbt', 'requests'} & set(sys.modules)"
    )
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    assert "(synthetic data)" in result.stdout
