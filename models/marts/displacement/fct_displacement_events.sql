-- One row per county and year in which the population fell far below its own trend.
select * from {{ ref('int_displacement_events') }}
order by geoid, year
