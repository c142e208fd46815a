-- One row per kind of gap or repair in splitting counties into urbanized and other people, and group.
with

splits as (
    select
        *,
        'county' as area_type,
        county_geoid as area_id
    from {{ ref('int_county_splits') }}
    where exists (select 1 from {{ ref('stg_urban_county_parts') }})
),

findings as (
    select
        *,
        abs(parts_population - urbanized) as people_moved,
        unnest([
            case when parts_population is null and is_listed then 'remainder_left_out' end,
            case when parts_population is null and not is_listed then 'county_not_in_parts' end,
            case when parts_population = 0 and not is_listed then 'county_taken_as_rural' end,
            case when remainder_rule = 'remainder_floored' then 'negative_remainder' end,
            case when remainder_rule = 'remainder_bounded' then 'remainder_bounded' end,
            case when parts_population is not null and rebuilt is null then 'county_not_rebuilt' end,
            case when is_rebuilt_capped then 'rebuilt_group_capped' end
        ]) as code
    from splits

    union all by name
    select
        *,
        non_urbanized as people_moved,
        'remainder_in_urbanized_county' as code
    from splits
    where population_group = 'total' and urbanized_share > 1 - 1e-9 and non_urbanized > 0

    union all by name
    select
        'county' as area_type,
        county_geoid as area_id,
        'total' as population_group,
        'state_lacks_counties' as code
    from {{ ref('stg_urban_county_parts') }}
    where
        state_geoid in (select {{ geoid_of('state', 'splits.area_id') }} from splits)
        and county_geoid not in (select splits.area_id from splits)
),

explanations (code, explanation) as (
    values
    ('remainder_left_out', 'No remainder, nor for the state: an urbanized area in the county lacks this group.'),
    ('county_not_in_parts', 'No remainder, nor for the state: urban_county_parts lacks the county. Add a row for it.'),
    ('county_taken_as_rural', 'The county is not in urban_county_parts, and counts as wholly non-urbanized.'),
    ('negative_remainder', 'The urbanized parts exceed the county. They were cut to it, leaving a remainder of zero.'),
    ('remainder_bounded', 'The group outnumbered everyone in one piece of the county; the excess moved to the other.'),
    ('remainder_in_urbanized_county', 'The county was wholly urbanized, but outgrows its fixed share of its areas.'),
    ('county_not_rebuilt', 'No county_rebuilt figure: urban_county_parts lacks the county''s whole population.'),
    ('rebuilt_group_capped', 'The rebuilt group exceeded the rebuilt total, and was cut to it.'),
    ('state_lacks_counties', 'The county is in urban_county_parts but is not projected, so its state''s sums lack it.')
)

{{ group_warnings('findings', 'explanations') }}
