{# An expression once for each of the 16 income bands, with the band's number in place of `#`. #}
{% macro each_band(expression, separator=', ', bands=16) -%}
    {%- for band in range(1, bands + 1) -%}
        {{ expression | replace('#', band | string) }}{{ separator if not loop.last }}
    {%- endfor -%}
{%- endmacro %}

{# The median of columns `prefix_1` to `prefix_16`, which add to `total`, spread evenly within each band.
   `bounds` lists the bands' lower bounds. A median in the open top band is that band's lower bound.
   The tolerance keeps rounding from choosing a side when exactly half lie below an empty band. #}
{% macro banded_median(prefix, total, bounds) -%}
    case
        when {{ total }} <= 0 then null
    {%- for band in range(1, 16) %}
        when {{ each_band(prefix ~ '_#', ' + ', band) }} >= {{ total }} * (0.5 - 1e-12)
            then {{ bounds }}[{{ band + 1 }}] - ({{ bounds }}[{{ band + 1 }}] - {{ bounds }}[{{ band }}])
                * ({{ each_band(prefix ~ '_#', ' + ', band) }} - {{ total }} / 2) / {{ prefix }}_{{ band }}
    {%- endfor %}
        else {{ bounds }}[16]
    end
{%- endmacro %}

{# What an anchor's shift leaves in the band of `moves`, an int_income_band_moves row, of `prefix_1` to `prefix_16`. #}
{% macro shifted_band(prefix) -%}
    {{ each_band(prefix ~ '_# * moves.from_#', ' + ') }}
{%- endmacro %}
