-- One row per scenario, county or state, and five years that end in `year`. Only the ensemble has components.
{% if has_part('ensemble') %}
    with holders as (
        select distinct
            county_id,
            unnest([county_id, state_id]) as place_id
        from {{ ref('int_areas') }}
    )

    select
        accounts.scenario,
        places.geoid,
        accounts.year::integer as year,
        places.geo_level,
        sum(accounts.births) as births,
        sum(accounts.deaths) as deaths,
        sum(accounts.net_migration) as net_migration,
        coalesce(sum(accounts.births) / nullif(sum(accounts.women), 0), avg(accounts.mean_fertility))
            as total_fertility_rate,
        coalesce(
            sum(accounts.life_expectancy * accounts.start_population) / nullif(sum(accounts.start_population), 0),
            avg(accounts.life_expectancy)
        ) as life_expectancy
    from {{ ref('int_county_accounts') }} as accounts
    inner join holders on accounts.county_id = holders.county_id
    inner join {{ ref('int_places') }} as places on holders.place_id = places.place_id
    group by all
    order by places.geoid, accounts.scenario, year
{% else %}
    select
        null::varchar as scenario,
        null::varchar as geoid,
        null::integer as year,
        null::varchar as geo_level,
        {% for column in ['births', 'deaths', 'net_migration', 'total_fertility_rate'] %}
            null::double as {{ column }},
        {% endfor %}
        null::double as life_expectancy
    where false
{% endif %}
