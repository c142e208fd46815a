-- One row per single age: the weights of its group's people, and of the slopes at the group's two ends, in a cubic
-- Hermite spline through the cumulated counts. Age 90 stands for the whole open group. See docs/method/annual.md.
with

fifths as (
    select
        fifth,
        {% for name, curve in [
            ('of_people', '3 * pow(#, 2) - 2 * pow(#, 3)'),
            ('of_first_slope', 'pow(#, 3) - 2 * pow(#, 2) + #'),
            ('of_last_slope', 'pow(#, 3) - pow(#, 2)'),
        ] %}
            {{ curve | replace('#', '(fifth + 1) / 5') }} - ({{ curve | replace('#', 'fifth / 5') }}) as {{ name }}
            {{ ',' if not loop.last }}
        {% endfor %}
    from range(5) as parts (fifth)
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
