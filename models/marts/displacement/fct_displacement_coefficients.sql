-- One row per sex and age: the study's own fit where it has one, or else the shipped one.
select * from {{ ref('int_displacement_coefficients') }}
order by sex, age
