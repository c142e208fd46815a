-- One row per urbanized area, county and group: the part's share of its area, and of its county, at the base census.
-- A share of a county is null where the file does not give the county's whole population.
with

parts as (
    select
        *,
        coalesce(max(area_population) over same_area, sum(population) over same_area) as area_total,
        sum(population) over same_area as area_listed,
        if(bool_and(senior is not null) over same_area, sum(senior) over same_area, null) as area_seniors,
        coalesce(
            max(county_population) over same_county,
            case when bool_or(not is_urbanized) over () then sum(population) over same_county end
        ) as county_total,
        sum(population) over same_county as county_listed,
        if(bool_and(senior is not null) over same_county, sum(senior) over same_county, null) as county_seniors
    from {{ ref('stg_urban_county_parts') }}
    window same_area as (partition by urban_area_id), same_county as (partition by county_geoid)
),

shares as (
    select
        urban_area_id,
        county_geoid,
        if(area_population is null, area_total, null) as assumed_area_total,
        {% for whole in ['area', 'county'] %}
            population / nullif(if({{ whole }}_total < {{ whole }}_listed, {{ whole }}_listed, {{ whole }}_total), 0)
                as total_of_{{ whole }},
        {% endfor %}
        -- Seniors are known only for the listed parts, so these share what the listed parts hold of everyone.
        senior / nullif(area_seniors, 0) * least(area_listed / nullif(area_total, 0), 1) as senior_of_area,
        case when county_listed >= county_total then senior / nullif(county_seniors, 0) end as senior_of_county
    from parts
    where is_urbanized
),

weights (population_group, senior_weight) as (
    values ('total', 0), ('senior', 1), ('disabled', 0.5), ('low_income', 0.5)
)

select
    shares.urban_area_id,
    shares.county_geoid,
    weights.population_group,
    shares.assumed_area_total,
    {% for whole in ['area', 'county'] %}
        (1 - weights.senior_weight) * shares.total_of_{{ whole }}
        + weights.senior_weight * coalesce(shares.senior_of_{{ whole }}, shares.total_of_{{ whole }})
            as share_of_{{ whole }},
    {% endfor %}
    shares.senior_of_area is null as lacks_seniors
from shares
cross join weights
