-- One row per place in B17001, sex and five-year age group: its people and poor, and the people behind their ratio.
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
)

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
