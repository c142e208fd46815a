-- One row for the counties whose history by race crosses 2020 and was recoded, and one for those where it was not.
with

counties as (
    select
        places.geoid,
        timeline.as_published,
        places.county_id in (select recoding.county_id from {{ ref('int_race_recoding') }} as recoding) as is_measured
    from {{ ref('int_places') }} as places
    inner join {{ source('inputs', 'timeline') }} as timeline
        on timeline.first_year < 2020 and timeline.launch_year >= 2020
    where places.geo_level = 'county' and {{ has_several_races() }}
)

select
    if(is_measured, 'race_coding_bridged', 'race_coding_changed') as code,
    '2020' as subject,
    format(
        'The 2020 census coded race and Hispanic origin differently, and the history crosses it. In {:,} counties, '
        || 'such as {}, {}',
        count(*), min(geoid),
        case
            when is_measured then 'the shift was measured, and earlier years were put under the new coding.'
            when as_published then 'as_published reads the shift as a trend, which distorts the shares of the races.'
            else
                'the shift is read as a trend, which distorts the shares of the races. To remove it, give the Census '
                || 'Bureau''s county estimates by race for 2020 as inputs.estimates.'
        end
    ) as message
from counties
group by is_measured, as_published
