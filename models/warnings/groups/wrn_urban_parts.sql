-- One row per kind of gap in the county parts of urbanized areas, and group.
with

shares as (
    select
        *,
        'urbanized_area' as area_type,
        urban_area_id as area_id
    from {{ ref('int_urban_county_shares') }}
),

totals as (
    select * from {{ ref('int_group_totals') }}
),

findings as (
    select
        shares.*,
        unnest([
            case when shares.lacks_seniors and shares.population_group != 'total' then 'senior_shares_missing' end,
            case when shares.assumed_area_total < 0.9 * totals.least_population then 'parts_short_of_area' end
        ]) as code
    from shares
    semi join {{ ref('fct_group_projections') }} using (area_type, area_id, population_group)
    left join totals using (area_type, area_id, population_group)

    union all by name
    select
        totals.*,
        'area_not_in_parts' as code
    from totals
    anti join shares on totals.area_id = shares.area_id and shares.share_of_area > 0
    where
        totals.area_type = 'urbanized_area'
        and exists (from {{ ref('int_county_splits') }}) and exists (from {{ ref('stg_urban_county_parts') }})

    {% if has_part('blocks') %}
        union all by name
        select
            'urbanized_area' as area_type,
            urban_area_id as area_id,
            'total' as population_group,
            merged_population as people_moved,
            'merged_blocks_not_projected' as code
        from {{ ref('fct_urban_areas') }}
        where
            merged_blocks > 0 and exists (from {{ ref('int_group_history') }})
            and ('urbanized_area', urban_area_id) not in (select (totals.area_type, totals.area_id) from totals)
    {% endif %}
),

explanations (code, explanation) as (
    values
    ('senior_shares_missing', 'urban_county_parts has no seniors, so the group was split by shares of all people.'),
    ('parts_short_of_area', 'The parts hold under 90% of the area, yet share all of it. Add its other counties.'),
    ('area_not_in_parts', 'The area is not in urban_county_parts, so its people stay in the counties'' remainders.'),
    ('merged_blocks_not_projected', 'Blocks merged into the area, but group_counts has no total to add them to.')
)

{{ group_warnings('findings', 'explanations') }}
