{# A census geoid starts with those of the places above it. Only these macros read its digits: the study's own
   places take their parents and level from int_places. #}
{% macro level_of(geoid) -%}
    case length({{ geoid }})
        when 15 then 'block' when 12 then 'block_group' when 11 then 'tract' when 5 then 'county' when 2 then 'state'
    end
{%- endmacro %}

{# The geoid of the place at a level that holds this one, or null for a wider place. #}
{% macro geoid_of(level, geoid) -%}
    {%- set digits = {'block_group': 12, 'tract': 11, 'county': 5, 'state': 2}[level] -%}
    if(length({{ geoid }}) >= {{ digits }}, left({{ geoid }}, {{ digits }}), null)
{%- endmacro %}

{# What to call a place that has no name, such as `Tract 17.02`. #}
{% macro numbered_name(geo_level, geoid) -%}
    case {{ geo_level }}
        when 'state' then 'State ' || {{ geoid }}
        when 'county' then 'County ' || {{ geoid }}
        when 'tract' then concat('Tract ', ltrim({{ geoid }}[6:9], '0'), '.' || nullif({{ geoid }}[10:11], '00'))
        when 'block_group' then 'Block group ' || {{ geoid }}[12]
        else {{ geoid }}
    end
{%- endmacro %}
