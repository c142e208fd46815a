"""The inputs of the displacement model and of the migration that hazards cause."""

from cohortcast.inputs.migration.events import prepare_events
from cohortcast.inputs.migration.flows import read_flows
from cohortcast.inputs.migration.hazard import prepare_hazard
from cohortcast.inputs.people import read_population, read_totals
from cohortcast.inputs.spec import CELLS, PLACE, Subject, Tables
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.tidy.hazard import read_hazard
from cohortcast.readers.table import read_each


def prepare(tables: Tables, context: ReadContext) -> None:
    """Check the county series and the hazards, and add their settings as tables."""
    read_each([prepare_events, prepare_hazard], lambda check: check(tables, context))


SUBJECT = Subject(
    readers={
        "county_totals": read_totals,
        "county_history": read_population,
        "migration_flows": read_flows,
        "hazard": read_hazard,
    },
    columns={
        "county_totals": {**PLACE, "population": "double"},
        "county_history": CELLS,
        "event_search": {"threshold_sigma": "double", "first_year": "smallint"},
        "event_exclusions": PLACE,
        "migration_flows": {
            "origin": "varchar",
            "destination": "varchar",
            "year": "smallint",
            "kind": "varchar",
            "persons": "double",
        },
        "hazard": {"hazard": "varchar", **PLACE, "share": "double", "depth_ft": "double"},
        "depth_to_share": {"depth_ft": "double", "share": "double"},
        "migration_settings": {"same_county_share": "double", "avoid_hazard": "boolean"},
    },
    prepare=prepare,
)
