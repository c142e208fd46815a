-- A variant changes what it names and nothing else.
select factors.*
from {{ ref('int_variant_factors') }} as factors
inner join {{ source('inputs', 'variants') }} as variants on factors.scenario = variants.scenario
where
    (variants.fertility_factor, variants.life_expectancy_years, variants.net_migration_per_1000) = (1, 0, 0)
    and not coalesce(abs(factors.factor - 1) < 1e-9, false)
