-- One row per populated tract or block group of the study, and measure for which it has an anchor.
-- `noise` is the sampling variance of the log of a median, or one over the effective sample behind a rate.
-- Without a margin of error, it is that of the five-year American Community Survey in a place of that size.
{% set median_noise_of_one_person, people_per_effective_record = 60, 45 %}
{% set standard_errors_in_margin = 1.645 %}
with

places as (
    select
        places.geoid,
        history.household_population as people
    from {{ ref('int_place_history') }} as history
    inner join {{ ref('int_places') }} as places on history.place_id = places.place_id
    semi join {{ source('inputs', 'timeline') }} as timeline
        on history.launch_year = timeline.launch_year and history.year = timeline.launch_year
),

-- Block groups that are not the study's own share their tract's people equally.
sized as (
    select
        anchors.*,
        tracts.geoid as tract_geoid,
        tracts.people as tract_people,
        count(*) over (partition by tracts.geoid, anchors.measure, anchors.is_on_study_area) as siblings,
        coalesce(own.people, tracts.people / siblings) as people
    from {{ source('income', 'income_anchors') }} as anchors
    inner join places as tracts on {{ geoid_of('tract', 'anchors.geoid') }} = tracts.geoid
    left join places as own on anchors.geoid = own.geoid and anchors.is_on_study_area
),

given as (
    select
        *,
        geoid = tract_geoid as is_tract,
        pow(margin / {{ standard_errors_in_margin }}, 2) as variance,
        case measure
            when 'poverty_rate'
                then coalesce(variance / (anchor * (1 - anchor)), {{ people_per_effective_record }} / people)
            else coalesce(variance / pow(anchor, 2), {{ median_noise_of_one_person }} / people)
        end as noise
    from sized
    where anchor is not null and people > 0
),

pooled as (
    select
        tract_geoid as geoid,
        measure,
        case measure
            when 'poverty_rate' then weighted_avg(anchor, people) else exp(weighted_avg(ln(anchor), people))
        end as anchor,
        null as margin,
        trunc(avg(bound)) as bound,
        sum(pow(people, 2) * noise) / pow(sum(people), 2) as noise,
        greatest(1 - sum(people) / any_value(tract_people), 0) as unseen_share,
        true as is_pooled
    from given
    group by tract_geoid, measure
    having not bool_or(is_tract)
)

select
    geoid,
    measure,
    anchor,
    margin,
    bound,
    noise,
    0 as unseen_share,
    false as is_pooled
from given
where is_on_study_area
union all
select * from pooled
