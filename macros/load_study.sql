{# Under a bare `dbt build` or `dbt run`, has the plugin read the study's inputs. `cohortcast build` has
   loaded them already. #}
{% macro load_study() -%}
    {% if execute and flags.WHICH in ('build', 'run') and not env_var('COHORTCAST_LOADED_WITH_LIMITS', '') %}
        {% set problems = run_query('select load_study()')[0][0] %}
        {% if problems %}{{ exceptions.raise_compiler_error(problems) }}{% endif %}
    {% endif %}
{%- endmacro %}
