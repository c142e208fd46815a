-- One row per place, sex and five-year age group: B17001's people and poor, and the people behind their ratio.
-- A county or state that the table does not give is the sum of the places in it that it does.
{% set sums = 'sex, age, sum(universe) as universe, sum(poor) as poor, sum(support) as support' %}
with

-- A band counts only if both its poor and its other people have an estimate.
bands as (
    select
        estimates.geoid,
        leaves.sex,
        leaves.first_age,
        leaves.last_age,
        sum(estimates.persons) as universe,
        sum(estimates.persons * leaves.is_poor::integer) as poor
    from {{ source('poverty', 'poverty') }} as estimates
    inner join {{ ref('b17001_cells') }} as leaves on estimates.cell = leaves.cell
    group by all
    having count(estimates.persons) = count(*)
),

-- Each single year of age takes an equal part of its band.
splits as (
    select distinct
        bands.first_age,
        ages.age,
        (least(bands.last_age, ages.age + 4) - greatest(bands.first_age, ages.age) + 1)
        / (bands.last_age - bands.first_age + 1) as share
    from {{ ref('b17001_cells') }} as bands
    inner join {{ ref('age_bands') }} as ages on bands.first_age <= ages.age + 4 and bands.last_age >= ages.age
),

published as (
    select
        bands.geoid,
        bands.sex,
        splits.age,
        sum(bands.universe * splits.share) as universe,
        sum(bands.poor * splits.share) as poor,
        sum(bands.universe) as support
    from bands
    inner join splits on bands.first_age = splits.first_age
    group by all
),

summed_counties as (
    select
        left(geoid, 5) as geoid,
        {{ sums }}
    from published
    where length(geoid) = 11
    group by all
),

counties as (
    select * from published
    where length(geoid) = 5
    union all
    select summed_counties.* from summed_counties
    anti join published using (geoid, sex, age)
),

summed_states as (
    select
        left(geoid, 2) as geoid,
        {{ sums }}
    from counties
    group by all
),

states as (
    select * from published
    where length(geoid) = 2
    union all
    select summed_states.* from summed_states
    anti join published using (geoid, sex, age)
),

all_states as (
    select
        'all_states' as geoid,
        {{ sums }}
    from states
    group by all
),

cells as (
    select distinct
        sex,
        age
    from {{ ref('int_cells') }}
),

everyone as (
    select
        'everyone' as geoid,
        cells.sex,
        cells.age,
        sum(all_states.universe) as universe,
        sum(all_states.poor) as poor,
        sum(all_states.support) as support
    from all_states
    cross join cells
    group by all
),

counts as (
    select * from published
    where length(geoid) = 11
    {% for level in ['counties', 'states', 'all_states', 'everyone'] %}
        union all
        select * from {{ level }}
    {% endfor %}
)

select * from counts
where universe > 0
