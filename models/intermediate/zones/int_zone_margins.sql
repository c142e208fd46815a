-- One row per zone, scenario and step: its people, and how far its 80% interval reaches below and above them.
-- Its areas' margins are joined within each parent, then those parts within theirs. See docs/method/zones.md.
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
    inner join {{ ref('int_place_margins') }} as margins on places.place_id = margins.place_id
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
            greatest(coalesce(1 - sum(parts.population) / nullif(any_value(parents.population), 0), 0), 0)
                as outside_{{ level }},
            {{ joined_margin('parts.below', 'any_value(parents.correlation_below)', 'outside_' ~ level) }} as below,
            {{ joined_margin('parts.above', 'any_value(parents.correlation_above)', 'outside_' ~ level) }} as above
        from parts_{{ level }} as parts
        inner join places on parts.place_id = places.place_id
        inner join {{ ref('int_place_correlations') }} as parents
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
