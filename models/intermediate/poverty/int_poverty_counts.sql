-- One row per place, sex and five-year age group: B17001's people and poor, and the people behind their ratio.
-- A county or state that the table does not give is the sum of the places in it that it does.
{% set sums = 'sex, age, sum(universe) as universe, sum(poor) as poor, sum(support) as support' %}
with

published as (
    select * from {{ ref('int_b17001_counts') }}
),

tract as (
    select * from published
    where {{ level_of('geoid') }} = 'tract'
),

{% for level, parts in [('county', 'tract'), ('state', 'county')] %}
    summed_{{ level }} as (
        select
            {{ geoid_of(level, 'geoid') }} as geoid,
            {{ sums }}
        from {{ parts }}
        group by all
    ),

    {{ level }} as (
        select * from published
        where {{ level_of('geoid') }} = '{{ level }}'
        union all
        select summed.* from summed_{{ level }} as summed
        anti join published using (geoid, sex, age)
    ),
{% endfor %}

all_states as (
    select
        'all_states' as geoid,
        {{ sums }}
    from state
    group by all
),

cells as (
    select distinct
        sex,
        age
    from {{ ref('int_cells') }}
),

everyone as (
    select
        'everyone' as geoid,
        cells.sex,
        cells.age,
        sum(all_states.universe) as universe,
        sum(all_states.poor) as poor,
        sum(all_states.support) as support
    from all_states
    cross join cells
    group by all
),

counts as (
    select * from tract
    {% for level in ['county', 'state', 'all_states', 'everyone'] %}
        union all
        select * from {{ level }}
    {% endfor %}
)

select * from counts
where universe > 0
