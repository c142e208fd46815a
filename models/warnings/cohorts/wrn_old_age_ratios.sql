-- One row if blend or ccd is published with a capped survival in the open age group.
select
    'open_age_ratio_capped' as code,
    runs.method as subject,
    format(
        'In {:,} counties, such as {}, the history has next to nobody dying at 85 and over in some group. Its '
        || 'survival is capped.',
        count(distinct places.geoid), min(places.geoid)
    ) as message
from {{ ref('int_old_age_ratios') }} as ratios
inner join {{ source('inputs', 'runs') }} as runs on ratios.launch_year = runs.launch_year
inner join {{ ref('int_places') }} as places on ratios.county_id = places.place_id
where ratios.is_capped and runs.run_id = 0 and runs.method in ('blend', 'ccd')
group by runs.method
