-- One row per block: its current population by the housing-unit method, and its density.
{% set wider_areas = {'block_group': 12, 'tract': 11, 'county': 5, 'study': 0} %}
with

blocks as (
    select
        *,
        base_population - coalesce(group_quarters, 0) as household_population
    from {{ ref('stg_blocks') }}
),

wider_sizes as (
    {% for level, digits in wider_areas.items() %}
        select
            left(geoid, {{ digits }}) as prefix,
            {{ digits }} as digits,
            '{{ level }}' as size_source,
            sum(household_population) / sum(housing_units) as household_size
        from blocks
        -- Only a census geoid says which block group it is in.
        where housing_units > 0 and (length(geoid) = 15 or {{ digits }} = 0)
        group by all
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

prefixes as (
    select
        geoid,
        left(geoid, unnest({{ wider_areas.values() | list }})) as prefix
    from blocks
    where housing_units = 0 and current_housing_units > 0
),

borrowed_sizes as (
    select
        prefixes.geoid,
        arg_max(wider_sizes.size_source, wider_sizes.digits) as size_source,
        arg_max(wider_sizes.household_size, wider_sizes.digits) as household_size
    from prefixes
    inner join wider_sizes on prefixes.prefix = wider_sizes.prefix
    group by prefixes.geoid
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
