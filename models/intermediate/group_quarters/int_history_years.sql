-- One row per launch year and year of its history, with the nearest group-quarters data known at the launch.
select
    launches.launch_year,
    launches.year,
    first(
        data_years.data_year order by abs(data_years.data_year - launches.year) asc, data_years.data_year desc
    ) as group_quarters_year
from {{ source('inputs', 'launches') }} as launches
left join {{ ref('int_group_quarters_years') }} as data_years on launches.launch_year >= data_years.data_year
group by launches.launch_year, launches.year
