-- One row per hazard, scenario, year, origin area and destination county that anyone moves between.
select * exclude (is_published) from {{ published_ref('int_area_flows') }}
where is_published
