"""dbt does the same with the shortcuts as without, and is left as it was."""

import re
from pathlib import Path
from types import SimpleNamespace

import pytest

from cohortcast.pipeline.dbt_isolation import import_dbt
from cohortcast.project import PROJECT_DIR

CTES = [SimpleNamespace(sql=f" __dbt__cte__{name} as (select 1)") for name in "ab"]


@pytest.fixture(scope="module")
def shortcuts():
    import_dbt()
    from cohortcast.pipeline import dbt_shortcuts

    return dbt_shortcuts


def test_no_macro_of_duckdbs_is_left_out_while_dbts_default_stays(shortcuts):
    """dbt would fall back to the default without a word."""
    from dbt.include import duckdb, global_project
    from dbt.parser import read_files

    def macros(package, prefix, are_left_out):
        root = Path(package.PACKAGE_PATH)
        with shortcuts.with_shortcuts():
            unused = read_files.generate_dbt_ignore_spec(str(root))
        files = [file for file in root.rglob("*.sql") if unused.match_file(file.relative_to(root)) == are_left_out]
        return {name for file in files for name in re.findall(rf"macro {prefix}__(\w+)", file.read_text())}

    left_out = macros(duckdb, "duckdb", are_left_out=True)
    assert "dateadd" in left_out
    defaults = macros(global_project, "default", are_left_out=False)
    assert "create_table_as" in defaults
    assert not left_out & defaults


def test_none_of_the_projects_files_is_left_out(shortcuts):
    from dbt.parser import read_files

    with shortcuts.with_shortcuts():
        assert read_files.generate_dbt_ignore_spec(str(PROJECT_DIR)) is None


@pytest.mark.parametrize(
    "sql",
    [
        "select 1 as a",
        "-- One row, with a select in its comment.\nwith\n\nrows as (select 1)\n\nselect * from rows",
        "\n-- One.\n\n-- Two.\nwith recursive rows as (select 1) select * from rows",
        "-- with\nselect * from (with rows as (select 1) from rows)\norder by 1",
        "/* with */ (select 1) union all select 2",
    ],
)
def test_ephemeral_models_go_where_dbt_puts_them(shortcuts, sql):
    from dbt import compilation

    with shortcuts.with_shortcuts():
        ours = compilation.inject_ctes_into_sql(sql, CTES)
    assert ours.split() == compilation.inject_ctes_into_sql(sql, CTES).split()


def test_a_debug_event_is_dropped_unless_it_is_fired_at_a_higher_level(shortcuts):
    from dbt_common.events.base_types import EventLevel
    from dbt_common.events.types import SystemExecutingCmd

    events, heard = shortcuts.QuietEvents(), []
    events.add_callback(lambda event: heard.append(event.info.msg))
    with shortcuts.with_shortcuts():
        events.fire_event(SystemExecutingCmd(cmd=["quiet"]))
        events.fire_event(SystemExecutingCmd(cmd=["loud"]), EventLevel.WARN)
    assert heard == ['Executing "loud"']
    assert SystemExecutingCmd(cmd=["after"]).message() == 'Executing "after"'


def test_a_behaviour_flag_keeps_its_setting_without_a_search_of_the_stack(shortcuts, monkeypatch):
    from dbt_common import behavior_flags

    monkeypatch.setattr(behavior_flags, "inspect", None)
    flags = [{"name": name, "default": False, "description": ""} for name in ("left", "changed")]
    with shortcuts.with_shortcuts():
        behavior = behavior_flags.Behavior(flags, {"changed": True})
    assert (behavior.left.no_warn, behavior.changed.no_warn) == (False, True)
