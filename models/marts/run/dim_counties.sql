-- One row per county that has a name, whether or not the study has it.
select
    named.geoid as county_geoid,
    named.name as county_name,
    concat_ws(', ', named.name, states.state_name) as county_label,
    {{ geoid_of('state', 'named.geoid') }} as state_geoid
from {{ source('map', 'county_names') }} as named
left join {{ ref('dim_states') }} as states on {{ geoid_of('state', 'named.geoid') }} = states.state_geoid
order by named.geoid
