-- Each zone holds its shares of its areas' people, within an interval of its own, and no set counts anyone twice.
with

shares as (
    select
        totals.scenario,
        zones.zone_set,
        zones.zone,
        totals.year,
        sum(zones.share * totals.population) as population
    from {{ ref('dim_zone_areas') }} as zones
    inner join {{ ref('fct_population_totals') }} as totals on zones.geoid = totals.geoid
    group by all
)

select
    zone_set,
    zone as place
from shares
full join {{ ref('fct_zone_totals') }} as zones using (scenario, zone_set, zone, year)
where
    not coalesce(
        {{ is_close('zones.population', 'shares.population') }} and zones.lower_80 between 0 and zones.population
        and zones.upper_80 >= zones.population and isfinite(zones.upper_80),
        false
    )
union all
select
    zone_set,
    geoid as place
from {{ ref('dim_zone_areas') }}
group by all
having sum(share) > 1 + 1e-9 or min(share) < 0
