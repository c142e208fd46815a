-- One row per year of group quarters that stands in for others, and per launch that has none.
with

history_years as (
    select * from {{ ref('int_history_years') }}
),

borrowed_years as (
    select
        'group_quarters_year_borrowed' as code,
        group_quarters_year::varchar as subject,
        format(
            'No group-quarters data for {}: that of {} is used, capped at each cell.',
            string_agg(distinct year::varchar, ', ' order by year::varchar), group_quarters_year
        ) as message
    from history_years
    where group_quarters_year != year
    group by group_quarters_year
),

none_at_launch as (
    select
        'no_group_quarters' as code,
        history_years.launch_year::varchar as subject,
        format(
            'No group-quarters data for {} or earlier: runs from that year treat everyone as living in a '
            || 'household, so dormitories and prisons {}.',
            history_years.launch_year, if(timeline.has_ages, 'age in place', 'follow the trend')
        ) as message
    from history_years
    cross join {{ source('inputs', 'timeline') }} as timeline
    where history_years.group_quarters_year is null and history_years.year = history_years.launch_year
)

select * from borrowed_years
union all
select * from none_at_launch
