-- One row per kind of assumption behind the blocks' populations, and per delineation result that needs a look.
with

blocks as (
    select
        *,
        bool_or(current_housing_units is not null) over () as has_current_homes,
        bool_or(urban_area_id is not null) over () as has_urban_blocks
    from {{ ref('int_block_populations') }}
),

findings as (
    select
        geoid,
        unnest([
            case when not has_urban_blocks then 'no_urban_blocks' end,
            case when current_housing_units is null then 'block_population_not_updated' end,
            case when has_current_homes and group_quarters is null then 'block_group_quarters_missing' end,
            case when size_source = 'block_group' then 'household_size_borrowed' end,
            case when size_source != 'block_group' then 'household_size_borrowed_widely' end,
            case
                when housing_units = 0 and current_housing_units > 0 and size_source is null
                    then 'household_size_missing'
            end,
            case
                when has_current_homes and housing_units = 0 and household_population > 0 then 'people_without_homes'
            end,
            case when land_area_sqmi = 0 then 'water_only_blocks' end
        ]) as code
    from blocks
    union all
    select
        geoid,
        'contested_blocks' as code
    from {{ ref('int_merged_blocks') }}
    where decided_by != 'override'
    union all
    select
        overrides.geoid,
        'override_not_applied' as code
    from {{ source('urban', 'block_overrides') }} as overrides
    anti join {{ ref('int_merged_blocks') }} as merged on overrides.geoid = merged.geoid
    where overrides.urban_area_id != 'none'
),

explanations (code, explanation) as (
    values
    ('no_urban_blocks', 'were read and none is in an urbanized area, so nothing can merge'),
    ('block_population_not_updated', 'have no current_housing_units and keep their census population'),
    ('block_group_quarters_missing', 'have no group_quarters; all their people are taken to live in households'),
    ('household_size_borrowed', 'had no homes at the census and take their block group''s household size'),
    ('household_size_borrowed_widely', 'had no homes, nor had their block group, and take a wider area''s size'),
    ('household_size_missing', 'have new homes, but no block had any at the census to give a household size'),
    ('people_without_homes', 'had people in households but no homes at the census, and keep at least those people'),
    ('water_only_blocks', 'have no land, so they have no density and never merge'),
    ('contested_blocks', 'were reached by more than one area. Review fct_urban_contested_blocks'),
    ('override_not_applied', 'stay outside: they are too sparse, or the area in urban.overrides never reaches them')
)

select
    findings.code,
    'blocks' as subject,
    format('{:,} block(s), such as {}, {}.', count(*), min(findings.geoid), explanations.explanation) as message
from findings
inner join explanations on findings.code = explanations.code
group by findings.code, explanations.explanation
union all
select
    'urban_area_gained_nothing' as code,
    urban_area_id as subject,
    format('No block merged into urbanized area {}.', urban_area_id) as message
from {{ ref('fct_urban_areas') }}
where merged_blocks = 0
