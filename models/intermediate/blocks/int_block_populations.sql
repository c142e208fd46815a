-- One row per block: its current population by the housing-unit method, and its density.
{% set levels = ['block_group', 'tract', 'county'] %}
with

blocks as (
    select
        *,
        base_population - coalesce(group_quarters, 0) as household_population
    from {{ ref('stg_blocks') }}
),

-- Only a census geoid says which block group it is in.
holders as (
    select
        *,
        unnest({{ levels + ['study'] }}) as size_source,
        unnest([1, 2, 3, 4]) as preference,
        unnest([
            {% for level in levels %}
                if({{ level_of('geoid') }} = 'block', {{ geoid_of(level, 'geoid') }}, null),
            {% endfor %}
            'study'
        ]) as holder
    from blocks
),

wider_sizes as (
    select
        holder,
        sum(household_population) / sum(housing_units) as household_size
    from holders
    where housing_units > 0
    group by holder
),

borrowed_sizes as (
    select
        holders.geoid,
        arg_min(holders.size_source, holders.preference) as size_source,
        arg_min(wider_sizes.household_size, holders.preference) as household_size
    from holders
    inner join wider_sizes on holders.holder = wider_sizes.holder
    where holders.housing_units = 0 and holders.current_housing_units > 0
    group by holders.geoid
),

estimates as (
    select
        blocks.*,
        borrowed_sizes.size_source,
        coalesce(blocks.group_quarters, 0) + case
            when blocks.current_housing_units is null then blocks.household_population
            when blocks.housing_units > 0
                then blocks.household_population * blocks.current_housing_units / blocks.housing_units
            -- People whom the census counted in a block with no homes are kept.
            else greatest(blocks.household_population, borrowed_sizes.household_size * blocks.current_housing_units)
        end as population
    from blocks
    left join borrowed_sizes on blocks.geoid = borrowed_sizes.geoid
)

select
    *,
    population / nullif(land_area_sqmi, 0) as density
from estimates
