"""The reference page of the published tables, from the YAML and doc blocks that dbt reads."""

import re
from collections.abc import Iterator
from typing import Any

import yaml
from jinja2 import Template

from cohortcast.parts import PARTS
from cohortcast.pipeline.run_record import FORMAT_VERSION
from cohortcast.project import PROJECT_DIR, part_of, project_files

INTRODUCTION = f"""\
# Tables

The tables are in schema `main` of `warehouse.duckdb`, and every column has its description as a comment in the
database. A part that the study lacks has no tables. Counts are not rounded unless a column says so.

Some tables are views: the file stores the uncontrolled cells once, and each scenario as factors on them, in schema
`compact`. That schema may change between releases; query `main`.

The commands, flags, study keys, and the tables and columns of `main` keep working in later releases, and so do
stored studies and warehouses. A wrong result may be corrected. The warehouse's `format_version` is {FORMAT_VERSION}.

| part | tables |
|---|---|"""
DOC_BLOCK = re.compile(r"{% docs (\w+) %}(.*?){% enddocs %}", re.DOTALL)


def tables_page() -> str:
    """An index by part, then each table's rows, key and columns."""
    texts = [(PROJECT_DIR / file).read_text(encoding="utf-8") for file in project_files() if file.suffix == ".md"]
    blocks = dict(DOC_BLOCK.findall("".join(texts)))

    def described(node: dict[str, Any]) -> str:
        return " ".join(Template(node["description"]).render(doc=blocks.__getitem__).split()).replace("|", "\\|")

    index, pages = [INTRODUCTION], []
    published = sorted(_published(), key=lambda found: found[1]["name"])
    for part in (*(part.name for part in PARTS), None):
        tables = [table for owner, table in published if owner == part]
        if not tables:
            continue
        links = ", ".join(f"[`{table['name']}`](#{table['name']})" for table in tables)
        index.append(f"| {part or 'every study'} | {links} |")
        pages.append(f"\n## Part `{part}`" if part else "\n## Every study")
        for table in tables:
            pages += [
                f"\n### {table['name']}\n\n{described(table)}\n{_key(table)}",
                "| column | type | meaning |\n|---|---|---|",
            ]
            for column in table["columns"]:
                kind = column.get("data_type") or table["config"]["column_types"][column["name"]]
                pages.append(f"| `{column['name']}` | {kind} | {described(column)} |")
    return "\n".join([*index, *pages, ""])


def _published() -> Iterator[tuple[str | None, dict[str, Any]]]:
    for file in project_files():
        is_mart = file.is_relative_to("models/marts")
        if file.suffix == ".yml" and (is_mart or file.is_relative_to("seeds")):
            content = yaml.safe_load((PROJECT_DIR / file).read_text(encoding="utf-8"))
            for table in content.get("models" if is_mart else "seeds", []):
                if table.get("config", {}).get("schema", "main" if is_mart else "seeds") == "main":
                    yield part_of(file), table


def _key(table: dict[str, Any]) -> str:
    """The key that a data test holds, or else the one that `meta` gives."""
    tested = [
        test["unique_key"]["arguments"]["columns"] for test in table.get("data_tests", []) if "unique_key" in test
    ]
    columns = tested[0] if tested else table.get("config", {}).get("meta", {}).get("key")
    return f"\nKey: {', '.join(f'`{column}`' for column in columns)}.\n" if columns else ""
