import pytest

from cohortcast.readers.formats.census.variables import parse_variable


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("p012i003", ("older", "P", "P12", "I", 3)),
        ("p0120003", ("older", "P", "P12", "", 3)),
        ("pct013049", ("older", "PCT", "PCT13", "", 49)),
        ("h1_001n", ("2020", "H", "H1", "", 1)),
        ("p12i_003n", ("2020", "P", "P12", "I", 3)),
        ("b01001_003e", ("acs", "B", "B01001", "", 3)),
        ("b17001a_059", ("acs", "B", "B17001", "A", 59)),
        ("b17001_004m", None),
        ("b17001_004ea", None),
        ("p12_003na", None),
        ("pop100", None),
    ],
)
def test_a_variable_name_gives_its_table_and_cell(name, expected):
    assert parse_variable(name) == expected
