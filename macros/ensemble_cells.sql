{# Every cell of the ensemble's places that meet a condition on `place_id`, with its people and its evidence. #}
{% macro ensemble_cells(condition) -%}
    select
        places.launch_year,
        places.place_id,
        places.geo_level,
        if(places.geo_level = 'county', places.parent_id, places.county_id) as parent_id,
        cells.cell_id,
        cells.age,
        coalesce(launch.household_population, 0) as household_population,
        coalesce(evidence.starts, 0) as starts,
        coalesce(evidence.ends, 0) as ends
    from (select * from {{ ref('int_ensemble_places') }} where {{ condition }}) as places
    inner join {{ ref('int_cells') }} as cells on cells.age is not null
    left join (select * from {{ ref('int_place_households') }} where year = launch_year and {{ condition }}) as launch
        using (launch_year, place_id, cell_id)
    left join (select * from {{ ref('int_ensemble_evidence') }} where {{ condition }}) as evidence
        using (launch_year, place_id, cell_id)
{%- endmacro %}

{# The ratio of `own`, drawn toward that of `parents`. #}
{% macro shrunk_ratio() -%}
    (own.ends + {{ ensemble_constant('prior_people') }} * parents.ratio)
    / (own.starts + {{ ensemble_constant('prior_people') }})
{%- endmacro %}
