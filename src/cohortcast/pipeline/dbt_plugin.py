"""The dbt-duckdb plugin that gives every dbt run its study, whether dbt or `cohortcast build` starts it."""

import os
from pathlib import Path
from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin
from dbt_common.exceptions import DbtRuntimeError
from duckdb import DuckDBPyConnection

from cohortcast.pipeline.dbt_run import LIMITS_VARIABLE
from cohortcast.pipeline.reuse import attach_work_database
from cohortcast.problems import CohortcastError
from cohortcast.study import Study
from cohortcast.study_file import load_study


class Plugin(BasePlugin):
    """Applies a study's limits, and defines load_study(), which the project calls at the start of a build or a run."""

    def initialize(self, plugin_config: dict[str, Any]) -> None:
        self.study_path = plugin_config.get("study")

    def update_connection_config(self, creds: Any, config: dict[str, Any]) -> None:
        self.work_dir = Path(creds.path).parent
        self.work_dir.mkdir(parents=True, exist_ok=True)

    def configure_connection(self, conn: DuckDBPyConnection) -> None:
        if limits := os.environ.get(LIMITS_VARIABLE):
            attach_work_database(conn, self.work_dir, Study.model_validate_json(limits))
            return
        try:
            study = load_study(Path(self.study_path)) if self.study_path else None
        except CohortcastError as error:
            # dbt shows its own errors without a traceback.
            raise DbtRuntimeError(str(error)) from error
        attach_work_database(conn, self.work_dir, study or Study())
        conn.create_function("load_study", lambda: self._load(study, conn), [], "varchar", side_effects=True)

    def _load(self, study: Study | None, conn: DuckDBPyConnection) -> str:
        """Read the study that the `study` variable names, or the sample. Returns its problems, if it has any."""
        from cohortcast.pipeline.loading import load_inputs
        from cohortcast.pipeline.reading import read_study
        from cohortcast.sample import write_sample

        try:
            read = read_study(study or load_study(write_sample(self.work_dir / "sample")))
        except CohortcastError as error:
            return str(error)
        with conn.cursor() as cursor:
            load_inputs(cursor, read, {})
        return ""
