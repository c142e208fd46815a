-- One row per sex and age: the study's own fit where it has one, or else the shipped one.
{{ config(materialized='view') }}

with

fits as (
    select
        *,
        'study' as fitted_on
    from {{ ref('int_displacement_fits') }}
    union all by name
    select
        *,
        'shipped' as fitted_on
    from {{ ref('shipped_displacement_coefficients') }}
)

select
    sex,
    age::integer as age,
    a,
    b,
    c,
    r_squared,
    n,
    adjusted_r_squared,
    rmse,
    leave_one_out_rmse,
    leave_one_out_r_squared,
    lowest_h,
    fitted_on
from fits
qualify row_number() over (partition by sex, age order by fitted_on = 'shipped') = 1
