-- One row per area, group and series (the group itself or its complement): the trimmed mean of its extrapolations.
with

observations as (
    select * from {{ ref('int_group_observations') }}
),

series as (
    select
        *,
        'direct' as series,
        population as people
    from observations
    union all
    select
        *,
        'complement' as series,
        complement as people
    from observations
    where population_group != 'total'
),

pairs as (
    select
        later.area_type,
        later.area_id,
        later.population_group,
        later.series,
        earlier.people as earlier_people,
        later.people as later_people,
        (settings.target_year - later.year) / (later.year - earlier.year) as periods_ahead
    from series as earlier
    inner join series as later using (area_type, area_id, population_group, series)
    cross join {{ source('urban', 'group_settings') }} as settings
    where later.year > earlier.year
),

extrapolations as (
    select
        *,
        unnest([
            later_people + periods_ahead * (later_people - earlier_people),
            -- A zero has no growth rate. The bound on the exponent only keeps the result finite.
            later_people * exp(least(periods_ahead * ln(nullif(later_people, 0) / nullif(earlier_people, 0)), 100))
            * nullif(sign(earlier_people * later_people), 0)
        ]) as people
    from pairs
),

sorted as (
    select
        area_type,
        area_id,
        population_group,
        series,
        list_sort(list(people) filter (people is not null)) as estimates,
        bool_or(people is null) as has_zero
    from extrapolations
    group by all
)

select
    area_type,
    area_id,
    population_group,
    series,
    list_avg(case when len(estimates) > 2 then estimates[2:-2] else estimates end) as people,
    has_zero
from sorted
