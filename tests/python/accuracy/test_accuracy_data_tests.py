import pytest

TOTALS = "warehouse.main.fct_population_totals"


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        ("intervals_hold_their_projection", f"update {TOTALS} set upper_80 = population - 1 where year = 2030"),
        ("intervals_hold_their_projection", f"update {TOTALS} set lower_80 = null where year = 2030"),
        ("intervals_hold_their_projection", f"update {TOTALS} set upper_80 = upper_80 + 1 where year = 2020"),
        ("intervals_hold_their_projection", f"update {TOTALS} set upper_80 = upper_80 + 1 where year = 2050"),
        ("intervals_hold_their_projection", f"update {TOTALS} set lower_80 = population, upper_80 = population"),
        (
            "ensemble_cohorts_meet_their_totals",
            "update work.intermediate.int_ensemble_totals set household_population = 1 where place_id = 0",
        ),
        (
            "every_method_is_scored_on_the_same_places",
            "delete from warehouse.main.fct_backtest_errors where method = 'ccr' and geo_level = 'state'",
        ),
    ],
)
def test_a_data_test_fails_on_damage(data_test, name, damage):
    assert data_test(name) == 0
    assert data_test(name, damage) > 0
