-- The 52 leaf cells cover each status, sex and year of age once, and splitting them loses and adds nobody.
with

leaves as (
    select * from {{ ref('b17001_cells') }}
),

single_years as (
    select
        *,
        unnest(generate_series(first_age, last_age)) as age
    from leaves
),

published as (
    select
        estimates.geoid,
        sum(estimates.persons) as universe,
        sum(estimates.persons * leaves.is_poor::integer) as poor
    from {{ source('poverty', 'poverty') }} as estimates
    left join leaves on estimates.cell = leaves.cell
    group by all
    having count(estimates.persons) = count(*)
),

split as (
    select
        geoid,
        sum(universe) as universe,
        sum(poor) as poor
    from {{ ref('int_poverty_counts') }}
    group by all
)

select 'b17001_cells' as subject
from single_years
having count(distinct cell) != 52 or count(*) != 2 * 2 * 90 or count(distinct row(is_poor, sex, age)) != count(*)
union all
select published.geoid as subject
from published
left join split on published.geoid = split.geoid
where
    not {{ is_close('coalesce(split.universe, 0)', 'published.universe') }}
    or not {{ is_close('coalesce(split.poor, 0)', 'published.poor') }}
