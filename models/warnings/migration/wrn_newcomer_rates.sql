-- One row per hazard whose newcomers take borrowed or capped rates.
with

rate_steps as (
    select
        hazard,
        sum(on_borrowed_rates) as borrowed,
        sum(on_capped_rates) as capped
    from {{ ref('int_migration_ledger') }}
    where holder != 'area'
    group by hazard, scenario, year
)

select
    'newcomer_rates_borrowed' as code,
    hazard as subject,
    format(
        'Up to {:,.1f} newcomers in a step join a cohort of under five people and take the whole study''s rate.',
        max(borrowed)
    ) as message
from rate_steps
where borrowed > 0
group by hazard
union all
select
    'newcomer_rates_capped' as code,
    hazard as subject,
    format(
        'Up to {:,.1f} newcomers in a step have a rate capped: at 2 for a cohort, 0.5 girls or boys a woman, '
        || 'or 0.7 for the oldest outside the study.', max(capped)
    ) as message
from rate_steps
where capped > 0
group by hazard
