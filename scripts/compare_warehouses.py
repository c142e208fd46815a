"""Compare every published table and view of two warehouses. Exits 1 if any differs.

Rows are matched by a 64-bit hash of their columns that are not floats. Floats agree within the tolerance, which is
relative above 1 and absolute below. Tables and columns that only NEW has are listed, and are no difference.
"""

import argparse
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import duckdb

from cohortcast.warehouse import FILE_NAME, quoted_name, quoted_text

Columns = dict[str, str]

FLOATS = ("DOUBLE", "FLOAT", "DOUBLE[]", "FLOAT[]")
SIDES = ("old", "new")
EXAMPLE_WIDTH = 300
BUCKETS = 2**18
BATCH_ROWS = 4_000_000
# Below this, the error of asinh itself would count.
FINEST_ROUNDING = 1e-12


def published_tables(connection: duckdb.DuckDBPyConnection, side: str) -> dict[str, Columns]:
    """The type of each column of each table and view in `main`. Other schemas are storage for the views."""
    query = "select table_name from information_schema.tables where table_catalog = ? and table_schema = 'main'"
    names = sorted(name for (name,) in connection.execute(query, [f"{side}_file"]).fetchall())
    return {
        name: {
            row[0]: row[1] for row in connection.execute(f"describe {side}_file.main.{quoted_name(name)}").fetchall()
        }
        for name in names
    }


def column_differences(old: Columns, new: Columns) -> Iterator[str]:
    """Columns that are gone, retyped or reordered."""
    for name, kind in old.items():
        if name not in new:
            yield f"column {name} is gone"
        elif new[name] != kind:
            yield f"column {name} was {kind} and is {new[name]}"
    if [name for name in old if name in new] != [name for name in new if name in old]:
        yield f"the columns are in another order: {', '.join(new)}"


class RowComparison:
    """The rows of one table in both warehouses.

    Joining a hundred million rows is slow. So one pass sums hashes of the rows in each of many buckets, with floats
    rounded more finely than the tolerance, and only the few buckets whose sums differ are joined.
    """

    def __init__(self, connection: duckdb.DuckDBPyConnection, table: str, columns: Columns, tolerance: float) -> None:
        self.connection, self.columns, self.tolerance = connection, columns, tolerance
        self.table = quoted_name(table)
        self.floats = [name for name, kind in columns.items() if kind in FLOATS]
        self.labels = ", ".join(self._hashable(name) for name in columns if name not in self.floats) or "'any row'"

    def differences(self) -> list[str]:
        """Rows that one side lacks, and floats that moved. It stops at the first batch that has any."""
        batches = self._find_suspect_buckets()
        for batch in batches:
            for side in SIDES:
                self._cut_down(side, batch)
            self._keep_mismatches()
            if found := list(self._describe_mismatches()):
                is_partial = batch != batches[-1]
                return found + [f"those counts are from 1 of {len(batches)} batches of suspect rows"] * is_partial
        return []

    def _hashable(self, name: str) -> str:
        """An empty list hashes like a null, so lists are hashed as text."""
        return quoted_name(name) + ("::varchar" if self.columns[name].endswith("]") else "")

    def _rounded(self, name: str) -> str:
        """asinh is linear near zero and logarithmic far from it, so floats that round alike are within tolerance."""
        if self.columns[name].endswith("]") or self.tolerance < FINEST_ROUNDING:
            return self._hashable(name)
        return f"round(asinh({quoted_name(name)}::double) * {2 / self.tolerance}::double)"

    def _first(self, sql: str) -> tuple:
        return self.connection.execute(sql).fetchall()[0]

    def _find_suspect_buckets(self) -> list[int]:
        values = "".join(f", {self._rounded(name)}" for name in self.floats)
        # Hashed again because hash() folds in its last argument by xor, which a sum could cancel.
        old, new = (
            f"""(
                select row_key % {BUCKETS} as bucket, count(*) as size, sum(hash(hash(row_key {values}))) as digest
                from (select hash({self.labels}) as row_key, * from {side}_file.main.{self.table}) group by bucket
            ) as {side}_sums"""
            for side in SIDES
        )
        self.connection.execute(f"""
            create or replace temp table suspects as
            select bucket, sum(greatest(old_sums.size, new_sums.size)) over (order by bucket) // {BATCH_ROWS} as batch
            from {old} full join {new} using (bucket)
            where old_sums.digest is distinct from new_sums.digest
        """)
        return [row[0] for row in self.connection.execute("select distinct batch from suspects order by 1").fetchall()]

    def _cut_down(self, side: str, batch: int) -> None:
        """Rows that share their labels are numbered in the order of their floats, and so matched one to one."""
        values = "".join(f", {quoted_name(name)} as value_{index}" for index, name in enumerate(self.floats))
        order = "".join(f", value_{index}" for index in range(len(self.floats)))
        self.connection.execute(f"""
            create or replace temp table {side}_rows as
            select *, row_number() over (partition by row_key order by row_key {order}) as repeat
            from (select hash({self.labels}) as row_key {values} from {side}_file.main.{self.table})
            where row_key % {BUCKETS} in (select bucket from suspects where batch = {batch})
        """)

    def _describe_mismatches(self) -> Iterator[str]:
        for side, other in (SIDES, SIDES[::-1]):
            count, row_key = self._first(f"select count(*), min(row_key) from mismatches where {other}_repeat is null")
            if count:
                yield f"{count:,} row(s) only in {side.upper()}, such as {self._example(side, row_key)}"
        for index, name in enumerate(self.floats):
            yield from self._moved(index, name)

    def _keep_mismatches(self) -> None:
        values, mismatched = "", "old_repeat is null or new_repeat is null"
        for index, name in enumerate(self.floats):
            old, new = f"old_rows.value_{index}", f"new_rows.value_{index}"
            values += f", {old} as old_{index}, {new} as new_{index}, {self._gap(name, old, new)} as gap_{index}"
            mismatched += f" or gap_{index} > {self.tolerance}"
        self.connection.execute(f"""
            create or replace temp table mismatches as
            select row_key, old_rows.repeat as old_repeat, new_rows.repeat as new_repeat {values}
            from old_rows full join new_rows using (row_key, repeat)
            where {mismatched}
        """)

    def _gap(self, name: str, old: str, new: str) -> str:
        if not self.columns[name].endswith("[]"):
            return _float_gap(old, new)
        gaps = f"list_transform(list_zip({old}, {new}), lambda pair: {_float_gap('pair[1]', 'pair[2]')})"
        return f"if(len({old}) is distinct from len({new}), 'inf'::double, coalesce(list_max({gaps}), 0))"

    def _moved(self, index: int, name: str) -> Iterator[str]:
        for count, row_key, old, new in self.connection.execute(f"""
            select count(*) over (), row_key, old_{index}, new_{index} from mismatches
            where old_repeat = new_repeat and gap_{index} > {self.tolerance}
            order by gap_{index} desc, row_key limit 1
        """).fetchall():
            yield f"{name} differs in {count:,} row(s), most at {self._example('old', row_key)}: was {old}, is {new}"

    def _example(self, side: str, row_key: int) -> str:
        query = f"select {self.labels} from {side}_file.main.{self.table} where hash({self.labels}) = {row_key} limit 1"
        return str(self._first(query))[:EXAMPLE_WIDTH]


def _float_gap(old: str, new: str) -> str:
    """A null, NaN or infinity is infinitely far from anything but itself."""
    return f"""
        case
            when {old} is not distinct from {new} then 0
            when isfinite({old}) and isfinite({new}) then abs({old} - {new}) / greatest(abs({old}), abs({new}), 1)
            else 'inf'::double
        end
    """


def compare(connection: duckdb.DuckDBPyConnection, tolerance: float, skipped: Sequence[str]) -> int:
    """Print how the attached warehouses differ. Returns the number of tables that do."""
    old, new = (published_tables(connection, side) for side in SIDES)
    if not old:
        raise duckdb.InvalidInputException("OLD has no published tables")
    compared, differing = [table for table in old if table not in skipped], 0
    for table in compared:
        if table in new:
            differences = list(column_differences(old[table], new[table]))
            if shared := {name: kind for name, kind in old[table].items() if new[table].get(name) == kind}:
                differences += RowComparison(connection, table, shared, tolerance).differences()
            if added := [name for name in new[table] if name not in old[table]]:
                print(f"added    {table}: column(s) {', '.join(added)}")
        else:
            differences = ["the table is gone"]
        for difference in differences:
            print(f"DIFFERS  {table}: {difference}", flush=True)
        differing += bool(differences)
    for table in new:
        if table not in old:
            print(f"added    {table}")
    print(f"{differing} of {len(compared)} tables differ at a tolerance of {tolerance:g}.")
    return differing


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    for side in SIDES:
        parser.add_argument(side, type=Path, metavar=side.upper(), help="a warehouse file or an output folder")
    parser.add_argument("--tolerance", type=float, default=1e-9, help="default: %(default)s")
    parser.add_argument("--skip", nargs="+", default=[], metavar="TABLE", help="tables to leave out")
    parser.add_argument("--memory-limit", default="2GB", help="the rest spills to disk; default: %(default)s")
    arguments = parser.parse_args(argv)
    with tempfile.TemporaryDirectory() as spill, duckdb.connect() as connection:
        try:
            connection.execute(f"""
                set temp_directory = {quoted_text(spill)}; set memory_limit = {quoted_text(arguments.memory_limit)};
                set preserve_insertion_order = false; set enable_progress_bar = false
            """)
            for side in SIDES:
                source = getattr(arguments, side)
                path = source / FILE_NAME if source.is_dir() else source
                connection.execute(f"attach {quoted_text(path)} as {side}_file (type duckdb, read_only)")
            return int(compare(connection, arguments.tolerance, arguments.skip) > 0)
        except duckdb.Error as error:
            parser.error(f"cannot compare {arguments.old} with {arguments.new}: {error}")


if __name__ == "__main__":
    sys.exit(main())
