-- One row per ensemble launch year, tract or block group, and term of the model of its growth within its parent.
-- The term's effect is its curve at `value`, times `multiplier`.
{% set of_any_tract = [
    ('past_growth', 'past_growth', '1'),
    ('growth_over_county', 'growth_over_parent', '1'),
    ('size', 'size_over_siblings', '1'),
] %}
{% set models = [
    ('tract', "geo_level = 'tract' and not is_located", of_any_tract),
    ('located_tract', "geo_level = 'tract' and is_located", of_any_tract + [
        ('density', 'density', '1'),
        ('room_to_grow', 'density', 'greatest(past_growth, 0)'),
        ('neighbours_growth', 'growth_of_neighbours', '1'),
        ('growing_together', 'growth_of_neighbours', 'past_growth'),
        ('denser_neighbours', 'neighbours_over_density', '1'),
    ]),
    ('tract_history', "geo_level = 'tract'", [
        ('children', 'children_over_parent', '1'),
        ('longer_history', 'growth_over_parent', '(periods > 1)::integer'),
    ]),
    ('block_group', "geo_level = 'block_group'", [
        ('growth_over_tract', 'growth_over_parent', '1'),
        ('density_over_tract', 'density_over_siblings', 'is_located::integer'),
    ]),
] %}
{{ config(materialized='view') }}

{% for model_name, condition, terms in models %}
    select
        launch_year,
        place_id,
        parent_id,
        households,
        '{{ model_name }}' as model,
        unnest([
            {% for term, value, multiplier in terms %}
                { 'term': '{{ term }}', 'value': {{ value }}, 'multiplier': strength * {{ multiplier }} }
                {{ ',' if not loop.last }}
            {% endfor %}
        ], recursive := true)
    from {{ ref('int_area_traits') }}
    where {{ condition }}
    {{ 'union all' if not loop.last }}
{% endfor %}
