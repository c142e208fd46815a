"""Links between pages resolve, and so do the pages that code and messages name."""

import re

import pytest

from cohortcast.project import DBT_FOLDERS, PROJECT_DIR

PAGES = [PROJECT_DIR / "README.md", *(p for name in ("docs", "examples") for p in (PROJECT_DIR / name).rglob("*.md"))]


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def anchors(page):
    """As GitHub makes them from headings."""
    headings = re.findall(r"^#+ (.+)$", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """The file and anchor of each link within the project."""
    targets = [target.partition("#") for target in re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose(page))]
    return [((page.parent / file).resolve() if file else page, anchor) for file, _, anchor in targets]


def dead_links(page):
    return [
        f"{file.name}#{anchor}"
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]


@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda page: str(page.relative_to(PROJECT_DIR)))
def test_links_and_anchors_resolve(page):
    assert dead_links(page) == []


def test_a_missing_file_and_a_missing_heading_are_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("# The `first`, part\n[a](#the-first-part) [b](page.md#second) [c](other.md)\n```\n# Second\n```\n")
    assert dead_links(page) == ["page.md#second", "other.md#"]


def test_the_readme_leads_to_every_page():
    linked = {file for file, _ in links(PAGES[0])}
    assert [page for page in PAGES[1:] if page not in linked] == []


def test_pages_named_in_code_exist():
    folders = ("src", "scripts", "benchmarks", "examples", *DBT_FOLDERS)
    files = [file for name in folders for file in (PROJECT_DIR / name).rglob("*.*")]
    named = {
        page
        for file in files
        if file.suffix in (".py", ".sql", ".yml", ".html", ".js", ".md")
        for page in re.findall(r"docs/[\w/-]+\.md", file.read_text(encoding="utf-8"))
    }
    assert named
    assert [page for page in named if not (PROJECT_DIR / page).exists()] == []
