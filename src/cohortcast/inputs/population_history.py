"""The name under which the overview imports `population.history`."""

from cohortcast.inputs.population.history import level_name

__all__ = ["level_name"]
