"""Write every file that is derived from the parts, the settings and the marts' descriptions."""

import argparse
import sys

from cohortcast.project import PROJECT_DIR
from scripts.generate.dbt_project import dbt_project
from scripts.generate.study_keys import settings_page, type_stub
from scripts.generate.tables import tables_page

NOTICE = "Written by `make generated` from {}. Do not edit."


def profile() -> str:
    """A copy where a bare dbt looks for it. It is no link, because Git on Windows checks those out as text."""
    return (PROJECT_DIR / "profiles" / "profiles.yml").read_text(encoding="utf-8")


FILES = {
    "profiles.yml": (profile, "profiles/profiles.yml"),
    "dbt_project.yml": (dbt_project, "src/cohortcast/parts.py and the folders of models"),
    "src/cohortcast/part_keys.pyi": (type_stub, "parts.py"),
    "docs/reference/settings.md": (settings_page, "the settings in src/cohortcast"),
    "docs/reference/tables.md": (tables_page, "the descriptions in models/marts"),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if a file is stale")
    is_check = parser.parse_args().check
    stale = []
    for name, (write, source) in FILES.items():
        path, notice = PROJECT_DIR / name, NOTICE.format(source)
        text = (f"<!-- {notice} -->\n\n" if path.suffix == ".md" else f"# {notice}\n") + write()
        if path.exists() and path.read_text(encoding="utf-8") == text:
            continue
        stale.append(name)
        if not is_check:
            path.write_text(text, encoding="utf-8", newline="\n")
            print(f"Wrote {name}")
    if is_check and stale:
        sys.exit(f"Stale: {', '.join(stale)}. Run `make generated`.")


if __name__ == "__main__":
    main()
