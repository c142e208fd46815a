-- One row per zone, scenario and step: its people, and how far its 80% interval reaches below and above them.
-- Its areas' margins are joined within each parent, then those parts within theirs. See docs/method/zones.md.
{% set sides = ['below', 'above'] %}
with

constants as (
    select 0.1::double as correlation_of_neighbours
),

places as (
    select
        place_id,
        coalesce(lineage[2], place_id) as parent_id,
        geoid
    from {{ ref('int_places') }}
    where state_id in (
        select areas.state_id from {{ ref('int_areas') }} as areas
        semi join {{ source('planning', 'zones') }} as zones on areas.geoid = zones.geoid
    )
),

margins as (
    select
        totals.scenario,
        totals.year,
        places.place_id,
        places.parent_id,
        totals.population,
        totals.population - totals.lower_80 as below,
        totals.upper_80 - totals.population as above
    from {{ ref('fct_population_totals') }} as totals
    inner join places on totals.geoid = places.geoid
),

-- The one correlation among a parent's places at which their margins make its own.
parents as (
    select
        own.scenario,
        own.year,
        own.place_id,
        own.population,
        {% for side in sides %}
            coalesce(
                (pow(own.{{ side }}, 2) - sum(pow(parts.{{ side }}, 2)))
                / nullif(pow(sum(parts.{{ side }}), 2) - sum(pow(parts.{{ side }}, 2)), 0), 0
            ) as correlation_{{ side }}{{ ',' if not loop.last }}
        {% endfor %}
    from margins as own
    inner join margins as parts
        on
            own.scenario = parts.scenario and own.year = parts.year and own.place_id = parts.parent_id
            and parts.place_id != parts.parent_id
    group by own.scenario, own.year, own.place_id, own.population, own.below, own.above
),

parts_0 as (
    select
        zones.zone_set,
        zones.zone,
        margins.scenario,
        margins.year,
        margins.place_id,
        zones.share * margins.population as population,
        zones.share * margins.below as below,
        zones.share * margins.above as above
    from {{ source('planning', 'zones') }} as zones
    inner join places on zones.geoid = places.geoid
    inner join margins on places.place_id = margins.place_id
),

{% for level in range(3) %}
    parts_{{ level + 1 }} as (
        select
            parts.zone_set,
            parts.zone,
            parts.scenario,
            parts.year,
            parents.place_id,
            sum(parts.population) as population,
            {% for side in sides %}
                {{ joined_margin(
                    'parts.' ~ side, 'any_value(parents.correlation_' ~ side ~ ')',
                    'greatest(coalesce(1 - sum(parts.population) / nullif(any_value(parents.population), 0), 0), 0)'
                ) }} as {{ side }}{{ ',' if not loop.last }}
            {% endfor %}
        from parts_{{ level }} as parts
        inner join places on parts.place_id = places.place_id
        inner join parents
            on parts.scenario = parents.scenario and parts.year = parents.year and places.parent_id = parents.place_id
        cross join constants
        group by parts.zone_set, parts.zone, parts.scenario, parts.year, parents.place_id
    ),
{% endfor %}

zones as (
    select
        parts.zone_set,
        parts.zone,
        parts.scenario,
        parts.year,
        sum(parts.population) as population,
        {{ joined_margin('parts.below', 0, 1) }} as below,
        {{ joined_margin('parts.above', 0, 1) }} as above
    from parts_3 as parts
    cross join constants
    group by parts.zone_set, parts.zone, parts.scenario, parts.year
)

select * from zones
