"""The comparison of two warehouses catches each kind of difference, on hand-made synthetic files."""

import duckdb
import pytest

from scripts.compare_warehouses import main

TABLES = r"""
    create table totals (geoid varchar, year smallint, population double, ages double[], outline blob);
    insert into totals values
        ('01', 2020, 1e6, [1, 2], '\x01\x02'), ('02', 2020, 0, [], null), (null, 2020, null, null, null),
        ('03', 2020, 'nan', [null], null), ('04', 2020, 'inf', null, null);
    create table repeats as from (values ('a', 1::double), ('a', 2), ('a', 2)) as rows (label, amount);
    create table labels as from (values ('a'), ('a'), ('b')) as rows (label);
    create table floats as select 0.5::double as share;
    create table many as select range as id, 100 + range::double as amount from range(40);
    create schema compact;
    create table compact.cells as select 1 as id, 5::double as people;
    create view cells as from compact.cells;
"""


@pytest.fixture
def compared(tmp_path, capsys):
    def after(change, *options):
        for side, sql in (("old", TABLES), ("new", TABLES + change)):
            (tmp_path / side).mkdir()
            with duckdb.connect(tmp_path / side / "warehouse.duckdb") as connection:
                connection.execute(sql)
        status = main([str(tmp_path / "old"), str(tmp_path / "new" / "warehouse.duckdb"), *options])
        return status, capsys.readouterr().out

    return after


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ("", "0 of 6 tables differ"),
        ("update totals set population = population + 1e-4 where geoid = '01'", "0 of 6"),
        ("update totals set population = 1e-10 where geoid = '02'", "0 of 6"),
        ("update totals set ages = [1, 2.0000000001] where geoid = '01'", "0 of 6"),
        (
            "create or replace table repeats as select label, amount + 1e-12 as amount from repeats order by 2 desc",
            "0 of",
        ),
        ("create table compact.more as select 1", "0 of 6"),
        ("create table more as select 1", "added    more"),
        ("alter table totals add column name varchar default 'x'", "added    totals: column(s) name"),
    ],
)
def test_rounding_order_and_additions_are_no_difference(compared, change, said):
    status, output = compared(change)
    assert status == 0
    assert said in output


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ("update totals set population = 1000000.01 where geoid = '01'", "was 1000000.0, is 1000000.01"),
        ("update totals set population = 1e-8 where geoid = '02'", "totals: population differs in 1 row(s)"),
        ("update totals set population = null where geoid = '02'", "was 0.0, is None"),
        ("update totals set population = 0 where geoid is null", "was None, is 0.0"),
        ("update totals set population = 1 where geoid = '03'", "was nan, is 1.0"),
        ("update totals set population = 1 where geoid = '04'", "was inf, is 1.0"),
        ("update totals set ages = [1, 2.001] where geoid = '01'", "totals: ages differs"),
        ("update totals set ages = [1, 2, null] where geoid = '01'", "totals: ages differs"),
        ("update totals set ages = null where geoid = '02'", "totals: ages differs"),
        (r"update totals set outline = '\x01\x03' where geoid = '01'", "1 row(s) only in OLD, such as ('01', 2020"),
        ("update totals set geoid = '' where geoid is null", "1 row(s) only in NEW, such as ('', 2020"),
        ("delete from totals", "totals: 5 row(s) only in OLD"),
        ("insert into repeats values ('a', 2)", "repeats: 1 row(s) only in NEW"),
        ("delete from repeats; insert into repeats values ('a', 1), ('a', 1), ('a', 2)", "repeats: amount differs"),
        ("delete from labels; insert into labels values ('a'), ('b'), ('b')", "labels: 1 row(s) only in OLD"),
        ("update floats set share = 0.6", "floats: share differs"),
        ("update compact.cells set people = 6", "cells: people differs"),
        ("alter table totals rename year to period", "totals: column year is gone"),
        ("alter table totals alter year type integer", "totals: column year was SMALLINT and is INTEGER"),
        ("create or replace view cells as select people, id from compact.cells", "cells: the columns are in another"),
        ("drop view cells", "cells: the table is gone"),
    ],
)
def test_a_difference_is_named_and_fails(compared, change, said):
    status, output = compared(change)
    assert status == 1
    assert said in output
    assert "1 of 6 tables differ" in output


@pytest.mark.parametrize("moved", [0, 17, 39])
def test_a_difference_is_found_in_any_batch_among_rows_that_only_round_apart(compared, monkeypatch, moved):
    monkeypatch.setattr("scripts.compare_warehouses.BATCH_ROWS", 10)
    status, output = compared(f"update many set amount = amount * (1 + if(id = {moved}, 1.1e-9, 0.9e-9))")
    assert status == 1
    assert f"many: amount differs in 1 row(s), most at ({moved},)" in output


def test_a_table_can_be_skipped_and_the_tolerance_widened(compared):
    status, output = compared("drop view cells; update floats set share = 0.501", "--skip", "cells", "--tolerance=0.01")
    assert (status, output) == (0, "0 of 5 tables differ at a tolerance of 0.01.\n")


@pytest.mark.parametrize("name", ["missing.duckdb", "empty.duckdb"])
def test_nothing_to_compare_is_an_error(tmp_path, capsys, name):
    for empty in ("empty.duckdb", "other.duckdb"):
        duckdb.connect(tmp_path / empty).close()
    with pytest.raises(SystemExit, match="2"):
        main([str(tmp_path / name), str(tmp_path / "other.duckdb")])
    assert name in capsys.readouterr().err
