-- One row per kind of rate that adjustments borrow, and per county whose other areas they change greatly.
{% set most_change = 0.25 %}
with

given as (
    select * from {{ ref('int_adjustments') }}
    where population > 0 and (select timeline.has_ages from {{ source('inputs', 'timeline') }} as timeline)
),

institutions as (
    select given.geoid
    from given
    inner join {{ ref('fct_population_totals') }} as launch using (scenario, geoid)
    semi join {{ source('inputs', 'timeline') }} as timeline on launch.year = timeline.launch_year
    where given.kind = 'group_quarters' and launch.group_quarters_population < least(given.population, 100)
),

others as (
    select
        areas.county_geoid,
        adjusted.scenario,
        adjusted.year,
        sum(adjusted.change) / nullif(sum(adjusted.unadjusted_population), 0) as share
    from {{ ref('fct_adjusted_totals') }} as adjusted
    inner join {{ ref('int_areas') }} as areas using (geoid)
    anti join {{ ref('int_adjustments') }} using (scenario, geoid)
    group by all
)

select distinct
    'unselected_rows_left_out' as code,
    'adjustments' as subject,
    format(
        'The adjustments of county {}, outside reading.areas, cannot all be met, and were left out.', named.county_geoid
    ) as message
from {{ ref('int_adjustment_ledger') }} as ledger
inner join {{ ref('int_adjustments') }} as named using (scenario, adjustment_id)
where ledger.entry in ('conflict', 'crowded')
union all
select
    'newcomer_rates_standard' as code,
    'adjustments' as subject,
    format(
        'The people added to {:,} areas, such as {}, have movers'' ages, live and have children at standard rates, '
        || 'and never move away.',
        count(distinct geoid), min(geoid)
    ) as message
from given
where kind = 'add'
having count(*) > 0
union all
select
    'institution_ages_borrowed' as code,
    'adjustments' as subject,
    format(
        '{:,} areas, such as {}, had few or none in group quarters. Their new ones are partly or wholly like the '
        || 'county''s in sex, race and age, or like ordinary jails and nursing homes where it has none.',
        count(distinct geoid), min(geoid)
    ) as message
from institutions
having count(*) > 0
union all
select
    'adjustments_strain_county' as code,
    county_geoid as subject,
    format(
        'To meet the adjustments, the other areas of county {} change by {:+.0f}% in {} (scenario {}). Check that the '
        || 'county''s total allows for them.',
        county_geoid, 100 * share, year, scenario
    ) as message
from others
where abs(share) > {{ most_change }}
qualify row_number() over (partition by county_geoid order by round(abs(share), 6) desc, year asc, scenario asc) = 1
