-- One row per pool of survey records, cell and class. A pool is a PUMA, a county, a state or a last resort;
-- a class is an income band or a poverty status.
with

cells as (
    select * from {{ ref('int_cells') }}
),

classified as (
    select
        * exclude (income_band, poverty_status),
        unnest(['income', 'poverty']) as measure,
        unnest([income_band::varchar, poverty_status]) as class
    from {{ ref('int_pums_records') }}
),

-- Tracts are drawn to be alike in population, so a county's share of a PUMA is its share of the tracts.
county_shares as (
    select
        {{ geoid_of('county', 'geoid') }} as county_geoid,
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
