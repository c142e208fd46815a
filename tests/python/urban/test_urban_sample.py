"""The sample's two towns, and the dbt data tests on damaged copies of it."""

import pytest

GROUPS, BLOCKS = "warehouse.main.fct_group_projections", "warehouse.main.fct_urban_blocks"
BOUNDED, ADD_UP = "groups_lie_between_zero_and_their_total", "whole_people_add_up"
DENSE = "only_dense_blocks_merge_and_no_block_leaves"


def test_the_towns_grow_along_the_road_until_they_meet(sample):
    assert sample.query("from fct_urban_areas").merged_blocks.tolist() == [8, 7]
    assert sample.query("from fct_urban_contested_blocks").merge_round.tolist() == [8]


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        (BOUNDED, f"update {GROUPS} set population = -1 where area_id = '90001' and population_group = 'senior'"),
        (BOUNDED, f"update {GROUPS} set population = 1e9 where population_group = 'senior'"),
        (BOUNDED, f"delete from {GROUPS} where population_group = 'total'"),
        (ADD_UP, f"update {GROUPS} set population = population + 1 where area_type = 'state_rebuilt'"),
        (ADD_UP, f"update {GROUPS} set population = 2 * population where area_type like '%non_urbanized'"),
        (ADD_UP, "update warehouse.main.fct_urban_county_parts set population = population + 1"),
        (DENSE, f"update {BLOCKS} set density = 500 where merge_round = 1"),
        (DENSE, f"update {BLOCKS} set urban_area_id = '90100' where merge_round = 0"),
        (DENSE, f"delete from {BLOCKS} where merge_round is null"),
    ],
)
def test_a_data_test_finds_damage(data_test, name, damage):
    assert data_test(name) == 0
    assert data_test(name, damage) > 0
