-- One row per pool of survey records, cell and class. A pool is a PUMA, a county, a state or a last resort;
-- a class is an income band or a poverty status.
with

cells as (
    select * from {{ ref('int_cells') }}
),

records as (
    select
        homes.state_geoid,
        homes.puma,
        cells.cell_id,
        bands.income_band,
        case persons.is_poor when true then 'poor' when false then 'not_poor' else 'undetermined' end as poverty_status,
        count(*) as records,
        sum(persons.person_weight) as persons,
        sum(homes.household_weight * persons.is_householder::integer) as households
    from {{ ref('stg_pums_persons') }} as persons
    inner join {{ ref('stg_pums_households') }} as homes on persons.household_id = homes.household_id
    inner join {{ source('income', 'pums_races') }} as races
        on persons.rac1p = races.rac1p and persons.is_hispanic = races.is_hispanic
    inner join cells on races.race = cells.race and persons.sex = cells.sex and persons.age = cells.age
    inner join {{ ref('income_bands') }} as bands
        on
            greatest(homes.household_income, 0) >= bands.lower_bound
            and homes.household_income < coalesce(bands.upper_bound, 'infinity'::double)
    where persons.person_weight > 0
    group by all
),

classified as (
    select
        * exclude (income_band, poverty_status),
        unnest(['income', 'poverty']) as measure,
        unnest([income_band::varchar, poverty_status]) as class
    from records
),

-- Tracts are drawn to be alike in population, so a county's share of a PUMA is its share of the tracts.
county_shares as (
    select
        left(geoid, 5) as county_geoid,
        puma,
        count(*) / sum(count(*)) over (partition by puma) as share
    from {{ source('income', 'tract_puma') }}
    group by county_geoid, puma
),

pooled as (
    select
        * exclude (state_geoid, puma),
        unnest([puma, state_geoid, 'all_states']) as pool,
        1 as share
    from classified
    union all by name
    select
        classified.cell_id,
        classified.measure,
        classified.class,
        classified.records,
        classified.persons,
        classified.households,
        county_shares.county_geoid as pool,
        county_shares.share
    from classified
    inner join county_shares on classified.puma = county_shares.puma
    semi join {{ ref('int_income_areas') }} as areas on county_shares.county_geoid = areas.schedule_geoid
),

place_pools as (
    select
        pool,
        cell_id,
        measure,
        class,
        sum(records) as records,
        sum(persons * share) as persons,
        sum(households * share) as households
    from pooled
    where pool is not null
    group by all
),

-- For cells that no record falls in: people of that age, then everybody. No child heads a household.
last_resorts as (
    select
        resorts.pool,
        cells.cell_id,
        surveyed.measure,
        surveyed.class,
        sum(surveyed.records) as records,
        sum(surveyed.persons) as persons,
        sum(surveyed.households * (cells.age >= 15)::integer) as households
    from place_pools as surveyed
    inner join cells as lenders on surveyed.cell_id = lenders.cell_id
    cross join cells
    inner join (values ('same_age'), ('everyone')) as resorts (pool)
        on resorts.pool = 'everyone' or lenders.age = cells.age
    where surveyed.pool = 'all_states'
    group by all
)

select * from place_pools
union all by name
select * from last_resorts
