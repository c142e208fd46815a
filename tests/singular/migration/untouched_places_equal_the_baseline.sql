-- Until a hazard reaches a place or someone arrives in it, it has its baseline population.
-- A place that is empty when the hazard comes has no leavers, but still loses those whom the baseline adds later.
with

first_reached as (
    select
        shares.hazard,
        places.geoid,
        min(shares.year) as year
    from {{ ref('int_hazard_shares') }} as shares
    inner join {{ ref('int_area_places') }} as members on shares.area_id = members.area_id and members.is_published
    inner join {{ ref('int_places') }} as places on members.place_id = places.place_id
    where shares.share > 0
    group by all
),

first_changes as (
    select
        hazard,
        scenario,
        geoid,
        min(year) filter (arrivals > 0) as first_arrival_year,
        min(year) filter (not {{ is_close('population', 'baseline_population') }}) as first_changed_year
    from {{ ref('fct_displaced_totals') }}
    group by all
)

select first_changes.* from first_changes
left join first_reached on first_changes.hazard = first_reached.hazard and first_changes.geoid = first_reached.geoid
where first_changes.first_changed_year < least(first_changes.first_arrival_year, first_reached.year, 9999)
