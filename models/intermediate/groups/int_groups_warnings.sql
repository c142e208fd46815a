-- One row per kind of repair or gap, type of area and group.
with

explanations (code, explanation) as (
    values
    ('group_left_out', 'Left out: an area needs the group and its total in two years, and a state all its counties.'),
    ('count_without_total', 'A count with no total in the same year was not used.'),
    ('zero_has_no_growth_rate', 'A zero has no growth rate, so its pairs of years were extrapolated only linearly.'),
    ('target_year_within_data', 'The target year is not after the last observation. The figure is still the trend''s.'),
    ('total_floored', 'The trend falls below zero, and the total was set to zero.'),
    ('total_far_above_data', 'The trend more than triples the last observation. Totals stop at ten billion.'),
    ('share_check_failed', 'The complement failed the share check; `rule` says what took its place.'),
    ('remainder_left_out', 'No remainder, nor for the state: an urbanized area in the county lacks this group.'),
    ('county_not_in_parts', 'No remainder, nor for the state: urban_county_parts lacks the county. Add a row for it.'),
    ('county_taken_as_rural', 'The county is not in urban_county_parts, and counts as wholly non-urbanized.'),
    ('negative_remainder', 'The urbanized parts exceed the county. They were cut to it, leaving a remainder of zero.'),
    ('remainder_bounded', 'The group outnumbered everyone in one piece of the county; the excess moved to the other.'),
    ('remainder_in_urbanized_county', 'The county was wholly urbanized, but outgrows its fixed share of its areas.'),
    ('county_not_rebuilt', 'No county_rebuilt figure: urban_county_parts lacks the county''s whole population.'),
    ('rebuilt_group_capped', 'The rebuilt group exceeded the rebuilt total, and was cut to it.'),
    ('senior_shares_missing', 'urban_county_parts has no seniors, so the group was split by shares of all people.'),
    ('parts_short_of_area', 'The parts hold under 90% of the area, yet share all of it. Add its other counties.'),
    ('area_not_in_parts', 'The area is not in urban_county_parts, so its people stay in the counties'' remainders.'),
    ('state_lacks_counties', 'The county is in urban_county_parts but is not projected, so its state''s sums lack it.'),
    ('merged_blocks_not_projected', 'Blocks merged into the area, but group_counts has no total to add them to.')
)

select
    findings.code,
    findings.area_type || ' ' || findings.population_group as subject,
    format(
        '{:,} area(s){}: {}{}. {}',
        count(*),
        if(count(findings.people_moved) > 0, format(' and {:,} people', round(sum(findings.people_moved))::bigint), ''),
        array_to_string(list_sort(list(findings.area_id))[1:8], ', '),
        if(count(*) > 8, ' and more', ''),
        explanations.explanation
    ) as message
from {{ ref('int_group_findings') }} as findings
inner join explanations on findings.code = explanations.code
group by findings.code, findings.area_type, findings.population_group, explanations.explanation
