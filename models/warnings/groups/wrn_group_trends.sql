-- One row per kind of gap or repair in the extrapolation, type of area and group.
with

counts as (
    select * from {{ ref('fct_group_history') }}
),

projections as (
    select * from {{ ref('fct_group_projections') }}
),

expected_areas as (
    select
        area_type,
        area_id
    from counts
    union
    select
        'state' as area_type,
        {{ geoid_of('state', 'area_id') }} as area_id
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
    left join {{ ref('int_group_totals') }} as totals using (area_type, area_id, population_group)
    cross join {{ source('urban', 'group_settings') }} as settings

    union all by name
    select
        *,
        'share_check_failed' as code
    from projections
    where rule in ('direct', 'mean_share')
),

explanations (code, explanation) as (
    values
    ('group_left_out', 'Left out: an area needs the group and its total in two years, and a state all its counties.'),
    ('count_without_total', 'A count with no total in the same year was not used.'),
    ('zero_has_no_growth_rate', 'A zero has no growth rate, so its pairs of years were extrapolated only linearly.'),
    ('target_year_within_data', 'The target year is not after the last observation. The figure is still the trend''s.'),
    ('total_floored', 'The trend falls below zero, and the total was set to zero.'),
    ('total_far_above_data', 'The trend more than triples the last observation. Totals stop at ten billion.'),
    ('share_check_failed', 'The complement failed the share check; `rule` says what took its place.')
)

{{ group_warnings('findings', 'explanations') }}
