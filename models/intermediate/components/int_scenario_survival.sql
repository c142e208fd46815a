-- One row per row of int_scenario_trends, sex and age at the start of the five years: the share who survive them.
{{ config(materialized='view') }}

{{ with_survival(ref('int_scenario_trends')) }}
