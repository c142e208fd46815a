"""Check a study's variants against its method and its other scenarios."""

import pandas as pd

from cohortcast.inputs.spec import Tables, require_population
from cohortcast.problems import InputError, Problem
from cohortcast.settings.variants import Variant
from cohortcast.study import Study

VARIANT_COLUMNS = {"scenario": "varchar", **dict.fromkeys(Variant.model_fields, "double")}


def plan_variants(tables: Tables, study: Study) -> pd.DataFrame:
    """One row per variant."""
    if study.variants:
        require_population(study, "variants")
    if study.variants and study.method != "ensemble":
        fault = f"method {study.method} has no births, deaths or migration to vary"
        raise InputError(Problem(study.path, "variants", fault, "Set method to ensemble, or remove the variants"))
    controls = tables["controls"]["scenario"].unique().tolist() if "controls" in tables else []
    # Spreadsheets and some file systems do not tell names apart by case.
    taken = {name.casefold() for name in ["uncontrolled", *controls]}
    problems = []
    for name in study.variants:
        if not name.strip() or name.casefold() in taken:
            fault = "another scenario has this name" if name.strip() else "it has no name"
            problems.append(Problem(study.path, f"variants.{name}", fault, "Give the variant a name of its own"))
        taken.add(name.casefold())
    if problems:
        raise InputError(*problems)
    rows = [{"scenario": name, **variant.model_dump()} for name, variant in study.variants.items()]
    return pd.DataFrame(rows, columns=list(VARIANT_COLUMNS))
