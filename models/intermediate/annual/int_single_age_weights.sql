-- One row per single age: the weights of its group's people, and of the slopes at the group's two ends, in a cubic
-- Hermite spline through the cumulated counts. Age 90 stands for the whole open group. See docs/method/annual.md.
with

edges as (
    select
        range as edge,
        range / 5 as part,
        3 * pow(part, 2) - 2 * pow(part, 3) as of_people,
        pow(part, 3) - 2 * pow(part, 2) + part as of_first_slope,
        pow(part, 3) - pow(part, 2) as of_last_slope
    from range(6)
),

fifths as (
    select
        starts.edge as fifth,
        ends.of_people - starts.of_people as of_people,
        ends.of_first_slope - starts.of_first_slope as of_first_slope,
        ends.of_last_slope - starts.of_last_slope as of_last_slope
    from edges as starts
    inner join edges as ends on starts.edge + 1 = ends.edge
)

-- Cohorts pass into the open group, whose first five years are a fixed share of it and end at half their mean.
select
    bands.age::integer as group_age,
    (bands.age + fifths.fifth)::integer as age,
    if(bands.age < 85, fifths.of_people, {{ share_aged_85_to_89() }} * (fifths.of_people + fifths.of_last_slope / 2))
        as of_people,
    fifths.of_first_slope,
    if(bands.age < 85, fifths.of_last_slope, 0) as of_last_slope
from {{ ref('age_bands') }} as bands
cross join fifths
union all
values (85, 90, 1, 0, 0)
