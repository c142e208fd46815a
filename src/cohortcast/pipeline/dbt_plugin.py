"""The dbt-duckdb plugin that gives every dbt run its study, whether dbt or `cohortcast build` starts it."""

from pathlib import Path
from typing import Any, ClassVar

from dbt.adapters.duckdb.plugins import BasePlugin
from dbt.flags import get_flags
from dbt_common.exceptions import DbtRuntimeError
from duckdb import DuckDBPyConnection

from cohortcast.pipeline.loading import attach_work_database, load_inputs
from cohortcast.pipeline.reading import read_study
from cohortcast.problems import CohortcastError
from cohortcast.study import Study
from cohortcast.study_file import load_study


class Plugin(BasePlugin):
    """Loads the study named by the `study` variable, or the sample, when `dbt build` or `dbt run` connects."""

    # Set while `cohortcast build` runs dbt on inputs that it has loaded already.
    loaded_study: ClassVar[Study | None] = None

    def initialize(self, plugin_config: dict[str, Any]) -> None:
        self.study_path = plugin_config.get("study")

    def update_connection_config(self, creds: Any, config: dict[str, Any]) -> None:
        self.work_dir = Path(creds.path).parent
        self.work_dir.mkdir(parents=True, exist_ok=True)

    def configure_connection(self, conn: DuckDBPyConnection) -> None:
        if Plugin.loaded_study or get_flags().WHICH not in ("build", "run"):
            attach_work_database(conn, self.work_dir, Plugin.loaded_study or Study())
            return
        from cohortcast.sample import write_sample

        try:
            study = load_study(Path(self.study_path) if self.study_path else write_sample(self.work_dir / "sample"))
            read = read_study(study)
        except CohortcastError as error:
            raise DbtRuntimeError(str(error)) from error
        attach_work_database(conn, self.work_dir, study)
        load_inputs(conn, read, {})
