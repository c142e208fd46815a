-- Each row is a fault of the input, which `cohortcast build` reports in these words.
{{ config(meta={'blames_input': true}) }}
with

conflicts as (
    select
        ledger.entry,
        ledger.scenario,
        ledger.year,
        given.county_geoid,
        given.is_controlled,
        min(given.file_name) as file_name,
        'row ' || string_agg(given.row::varchar, ', ' order by given.adjustment_id) as place,
        string_agg(
            format('{} {:,.0f} in {} from {}', given.kind, given.population, given.geoid, given.year), '; '
            order by given.adjustment_id
        ) as named
    from {{ ref('int_adjustment_ledger') }} as ledger
    inner join {{ ref('int_adjustments') }} as given using (scenario, adjustment_id)
    where ledger.entry in ('conflict', 'crowded') and given.is_in_published_county
    group by all
),

unmet as (
    select
        file_name,
        left(place, 100) as place,
        format(
            'in {}, under scenario {}, these cannot all be met: {}. {}',
            min(year), string_agg(scenario, ' and ' order by scenario), left(named, 600),
            case
                when entry = 'crowded' then 'The area''s newcomers and group quarters alone pass its capacity'
                when is_controlled
                    then
                        'A control holds the total of county ' || county_geoid
                        || ', whose other areas have too few people to give way, or no room for the overflow'
                else 'The other areas of county ' || county_geoid || ' have no room, or no households to join'
            end
        ) as fault,
        'Raise a capacity, lower another adjustment' || if(
            is_controlled and entry = 'conflict', ', change the control, or give the rows a scenario without one',
            ', or remove a row'
        ) as remedy
    from conflicts
    group by file_name, place, named, entry, is_controlled, county_geoid
),

-- With its people still counted as households, the institution would stay open without a word.
nothing_to_close as (
    select
        given.file_name,
        'row ' || given.row as place,
        format('{} has no group quarters in this study, so none can close', given.geoid) as fault,
        'Count the institution''s people in inputs.group_quarters, or remove the row' as remedy
    from {{ ref('int_adjustments') }} as given
    anti join {{ ref('int_launch_cells') }} as launch
        on given.area_id = launch.area_id and launch.group_quarters_population > 0
    where given.kind = 'group_quarters' and given.is_published
    qualify max(given.population) over (partition by given.area_id) = 0
)

select * from unmet
union distinct
select * from nothing_to_close
order by all
