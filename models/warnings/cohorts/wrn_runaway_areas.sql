-- One row per state with areas that grow past belief before controls, as compounding ratios make them.
{% set most_growth, least_people = 10, 100 %}
with

areas as (
    select
        areas.state_geoid,
        areas.geoid,
        arg_min(totals.household_population + totals.group_quarters_population, totals.year) as at_launch,
        max(totals.household_population + totals.group_quarters_population) as at_peak
    from {{ ref('int_scenario_totals') }} as totals
    inner join {{ ref('int_areas') }} as areas on totals.place_id = areas.area_id
    {% if has_part('adjustments') %}
        anti join {{ ref('int_adjustments') }} as adjusted
            on totals.scenario = adjusted.scenario and totals.place_id = adjusted.area_id
    {% endif %}
    where totals.scenario = 'uncontrolled' and areas.is_published
    group by all
)

select
    'areas_run_away' as code,
    state_geoid as subject,
    format(
        'Areas of state {} that grow more than {{ most_growth }} times before controls: {:,}. The largest: {}. '
        || 'Under a control they take people from the other areas. Look in their history for a change of '
        || 'boundary or an event that will not recur. Of the methods, ensemble damps growth most.',
        state_geoid, count(*),
        array_to_string(list_slice(list(
            format('{} from {:,.0f} to {:,.0f}', geoid, at_launch, at_peak) order by at_peak desc, geoid asc
        ), 1, 5), '; ')
    ) as message
from areas
-- A nearly empty area may fill many times over and still be small.
where at_peak > {{ most_growth }} * greatest(at_launch, {{ least_people }})
group by state_geoid
