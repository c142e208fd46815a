-- One row per area, group and repair or gap, with the people concerned where that has a meaning.
{{ config(materialized='view') }}

with

counts as (
    select * from {{ ref('fct_group_history') }}
),

projections as (
    select * from {{ ref('fct_group_projections') }}
),

splits as (
    select
        *,
        'county' as area_type,
        county_geoid as area_id
    from {{ ref('int_county_splits') }}
    where exists (select 1 from {{ ref('stg_urban_county_parts') }})
),

shares as (
    select
        *,
        'urbanized_area' as area_type,
        urban_area_id as area_id
    from {{ ref('int_urban_county_shares') }}
),

totals as (
    select
        area_type,
        area_id,
        population_group,
        max(year) as last_year,
        arg_max(population, year) as last_population,
        min(population) as least_population
    from counts
    where population_group = 'total'
    group by all
),

expected_areas as (
    select
        area_type,
        area_id
    from counts
    union
    select
        'state' as area_type,
        left(area_id, 2) as area_id
    from counts
    where area_type = 'county'
),

expected as (
    select
        *,
        unnest((select list(distinct counts.population_group) from counts)) as population_group
    from expected_areas
),

findings as (
    select
        expected.*,
        'group_left_out' as code
    from expected
    anti join projections using (area_type, area_id, population_group)

    union all by name
    select
        counts.*,
        'count_without_total' as code
    from counts
    anti join {{ ref('int_group_observations') }} using (area_type, area_id, year, population_group)

    union all by name
    select
        trends.*,
        unnest([
            case when trends.has_zero then 'zero_has_no_growth_rate' end,
            case when totals.last_year >= settings.target_year then 'target_year_within_data' end,
            case when totals.area_id is not null and trends.people < 0 then 'total_floored' end,
            case when trends.people > 3 * totals.last_population then 'total_far_above_data' end
        ]) as code
    from {{ ref('int_group_trends') }} as trends
    left join totals using (area_type, area_id, population_group)
    cross join {{ source('urban', 'group_settings') }} as settings

    union all by name
    select
        *,
        'share_check_failed' as code
    from projections
    where rule in ('direct', 'mean_share')

    union all by name
    select
        *,
        abs(parts_population - urbanized) as people_moved,
        unnest([
            case when parts_population is null and is_listed then 'remainder_left_out' end,
            case when parts_population is null and not is_listed then 'county_not_in_parts' end,
            case when parts_population = 0 and not is_listed then 'county_taken_as_rural' end,
            case when remainder_rule = 'remainder_floored' then 'negative_remainder' end,
            case when remainder_rule = 'remainder_bounded' then 'remainder_bounded' end,
            case when parts_population is not null and rebuilt is null then 'county_not_rebuilt' end,
            case when is_rebuilt_capped then 'rebuilt_group_capped' end
        ]) as code
    from splits

    union all by name
    select
        *,
        non_urbanized as people_moved,
        'remainder_in_urbanized_county' as code
    from splits
    where population_group = 'total' and urbanized_share > 1 - 1e-9 and non_urbanized > 0

    union all by name
    select
        shares.*,
        unnest([
            case when shares.lacks_seniors and shares.population_group != 'total' then 'senior_shares_missing' end,
            case when shares.assumed_area_total < 0.9 * totals.least_population then 'parts_short_of_area' end
        ]) as code
    from shares
    semi join projections using (area_type, area_id, population_group)
    left join totals using (area_type, area_id, population_group)

    union all by name
    select
        totals.*,
        'area_not_in_parts' as code
    from totals
    anti join shares on totals.area_id = shares.area_id and shares.share_of_area > 0
    where totals.area_type = 'urbanized_area' and exists (select 1 from splits)

    union all by name
    select
        'county' as area_type,
        county_geoid as area_id,
        'total' as population_group,
        'state_lacks_counties' as code
    from {{ ref('stg_urban_county_parts') }}
    where
        left(county_geoid, 2) in (select left(splits.area_id, 2) from splits)
        and county_geoid not in (select splits.area_id from splits)

    {% if has_part('blocks') %}
        union all by name
        select
            'urbanized_area' as area_type,
            urban_area_id as area_id,
            'total' as population_group,
            merged_population as people_moved,
            'merged_blocks_not_projected' as code
        from {{ ref('fct_urban_areas') }}
        where
            merged_blocks > 0 and exists (select 1 from counts)
            and ('urbanized_area', urban_area_id) not in (select (totals.area_type, totals.area_id) from totals)
    {% endif %}
)

select distinct
    code,
    area_type,
    area_id,
    population_group,
    people_moved
from findings
where code is not null
