"""The run around dbt: read the study, load it, build, publish. It adds no maths."""
