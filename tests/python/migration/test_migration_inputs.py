"""Hazards, flows and county series as read and checked, with no build. All files but the IRS's own are synthetic."""

import zipfile

import pandas as pd
import pytest
from harness import population_table, write_study

from cohortcast.inputs.migration.flows import read_flows
from cohortcast.pipeline.reading import read_study
from cohortcast.problems import InputError
from cohortcast.readers.context import ReadContext
from cohortcast.study import Study
from cohortcast.study_file import load_study

HAZARD = "hazard,geoid,year,share\nflood,01001000100,2030,0.5\n"
DEPTHS = "hazard,geoid,year,depth_ft\nflood,01001000100,2030,"
FLOWS = "origin,destination,year,persons\n01001,01003,2010,1200\n"
CURVE = {"migration": {"depth_to_share": [[1, 0], [9, 1]]}}

IRS_ROWS = [
    (1, 0, 96, 0, "Total Migration", 9000),
    (1, 1, 96, 0, "Total Migration", 200),
    (1, 1, 97, 1, "Total Migration-Same State", 90),
    (1, 1, 1, 1, "Non-migrants", 5000),
    (1, 1, 1, 3, "Second County", 70),
    (1, 1, 35, 13, "Doña Ana County", 40),
    (1, 1, 1, 5, "Withheld County", -1),
    (1, 1, 57, 9, "Foreign", 10),
    (1, 1, 58, 0, "Other flows - Same State", 20),
    (1, 1, 59, 1, "Other flows - Northeast", 60),
]
IRS_READING = {"96000": ("all_leavers", 200), "01001": ("stay", 5000), "01003": ("move", 70), "35013": ("move", 40)}


def read(folder, hazard=HAZARD, flows=FLOWS, areas=("01001000100", "01003000100"), **settings):
    inputs = {name: f"{name}.txt" for name, text in (("hazard", hazard), ("migration_flows", flows)) if text}
    (folder / "hazard.txt").write_bytes(hazard if isinstance(hazard, bytes) else hazard.encode())
    (folder / "migration_flows.txt").write_text(flows)
    population = population_table(areas, [2005, 2010], lambda *cell: 100)
    return read_study(load_study(write_study(folder, {"population": population}, inputs=inputs, **settings)))


def flows_of(*paths):
    return read_flows(list(paths), ReadContext(Study()))


def write_irs(folder, layout, direction):
    if layout == "csv":
        near, far = ("y1", "y2") if direction == "out" else ("y2", "y1")
        header = f"{near}_statefips,{near}_countyfips,{far}_statefips,{far}_countyfips,{far}_countyname,n1,n2"
        lines = [header, *(",".join(map(str, [*row[:5], 1, row[5]])) for row in IRS_ROWS)]
        (path := folder / "flows2122.csv").write_text("\n".join(lines), encoding="latin-1")
    elif layout == "fixed":
        record = "{:02} {:03} {:02} {:03} XX {:32}         1{:11}         100      100\r\n"
        text = "".join(record.format(*row) for row in IRS_ROWS)
        with zipfile.ZipFile(path := folder / "migration.zip", "w") as archive:
            archive.writestr(f"county{direction}2122.dat", text.encode("latin-1"))
    else:
        titles = [[f"ALABAMA {direction.upper()}FLOW"], ["County-to-County Migration, Calendar Years 2021-2022"], []]
        rows = [[*row[:4], "XX", row[4], 1, "d" if row[5] < 0 else row[5], 100] for row in IRS_ROWS]
        table = pd.DataFrame(
            [row + [None] * (9 - len(row)) for row in [*titles, *rows, ["Source: synthetic data"]]], dtype=object
        )
        if layout == "workbook":
            table.to_excel(path := folder / "flows.xlsx", header=False, index=False)
        else:
            table.to_csv(path := folder / "flows.csv", header=False, index=False, sep=";")
    return path


@pytest.mark.parametrize("layout", ["csv", "fixed", "workbook", "workbook saved as text"])
def test_each_irs_layout_gives_moves_without_totals_and_refuses_inflows(tmp_path, layout):
    rows = flows_of(write_irs(tmp_path, layout, "out"))
    assert {row.destination: (row.kind, row.persons) for row in rows.itertuples()} == IRS_READING
    assert set(zip(rows["origin"], rows["year"], strict=True)) == {("01001", 2022)}
    with pytest.raises(InputError, match="it is an inflow file"):
        flows_of(write_irs(tmp_path, layout, "in"))


def test_a_fixed_width_file_must_say_its_direction_and_be_whole(tmp_path):
    data = zipfile.ZipFile(write_irs(tmp_path, "fixed", "out")).read("countyout2122.dat")
    (tmp_path / "flows.dat").write_bytes(data)
    with pytest.raises(InputError, match="whether it holds inflows or outflows"):
        flows_of(tmp_path / "flows.dat")
    (tmp_path / "outflow.dat").write_bytes(data[:-24])
    with pytest.raises(InputError, match="row 10: it is not a record"):
        flows_of(tmp_path / "outflow.dat")


def test_the_same_year_in_two_layouts_is_not_counted_twice(tmp_path):
    with pytest.raises(InputError, match="is a duplicate of"):
        flows_of(write_irs(tmp_path, "csv", "out"), write_irs(tmp_path, "fixed", "out"))


def test_st_bernard_reads_alike_from_its_workbook_and_the_national_file(real_data):
    workbook, national = (
        flows_of(real_data / "data/published/irs" / name).query("origin == '22087'").reset_index(drop=True)
        for name in ("co0506LAo.xls", "countymigration0506.zip")
    )
    people = workbook.groupby("kind")["persons"].sum()
    assert (people["all_leavers"], people["stay"]) == (29_846, 8333)
    assert 0.85 * 29_846 < people["move"] < 29_846
    assert workbook.query("kind == 'move'")["destination"].max() < "57"
    pd.testing.assert_frame_equal(workbook, national)


def test_the_irs_workbooks_own_labels_are_not_misread(real_data):
    folder = real_data / "data/published/irs"
    rows = flows_of(folder / "1718la.xls").query("kind == 'all_leavers' and origin == '22001'")
    assert rows[["year", "persons"]].to_numpy().tolist() == [[2018, 2561]]
    with pytest.raises(InputError, match=r"co1011ila.xls.*inflow file"):
        flows_of(folder / "co1011ila.xls")


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"hazard": HAZARD.replace("0.5", "50")}, "row 2, column share: '50.*outside 0 to 1"),
        ({"hazard": HAZARD.replace("0.5", "-0.1")}, "outside 0 to 1"),
        ({"hazard": HAZARD.replace("0.5", "")}, "row 2, column share: the cell is empty"),
        ({"hazard": HAZARD.replace("0.5", "nan")}, "row 2, column share"),
        ({"hazard": HAZARD.replace("share", "risk")}, "no column share or depth_ft"),
        ({"hazard": DEPTHS + "-9998", **CURVE}, "row 2, column depth_ft: '-9998.*no data"),
        ({"hazard": DEPTHS + "3.4e38", **CURVE}, "no data"),
        ({"hazard": DEPTHS + "4"}, "migration.depth_to_share: the hazard gives depths"),
        ({"hazard": HAZARD.replace("share", "depth_ft,share").replace("0.5", "3,0.5")}, "stands beside a depth_ft"),
        ({"hazard": HAZARD + "flood,01001999900,2030,0.1"}, "row 3, column geoid: the study has no area 01001999900"),
        ({"hazard": HAZARD + "flood,010010001001,2030,0.1"}, "Give the hazard by tract"),
        ({"hazard": HAZARD + "flood,01001000100,2030,0.1"}, "is a duplicate of row 2"),
        ({"hazard": HAZARD.replace("2030", "2010")}, "no year after the launch in 2010"),
        ({"flows": ""}, "a hazard needs migration_flows"),
        ({"flows": FLOWS.replace("01001,", "28001,")}, "reaches state 01, and no flow starts there"),
        ({"flows": FLOWS.replace("1200", "-5")}, "is negative"),
        ({"migration": {"depth_to_share": [[3, 0], [15, 50]]}}, "the share 50 is outside 0 to 1"),
        ({"migration": {"depth_to_share": [[15, 0.5], [3, 0]]}}, "depths must rise"),
    ],
)
def test_a_fault_is_named(tmp_path, given, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, **given)


def test_files_as_people_save_them_give_the_clean_result(tmp_path):
    saved = "Flood shares\r\n\r\nHazard;GEOID;Year;Share\r\nflood;1001000100;2030;0,5\r\n".encode("utf-16")
    tables = read(tmp_path, saved, 'Origin,Destination,Year,Persons\n1001,1003,2010,"1,200"\n').tables
    assert tables["hazard"].iloc[0, :4].tolist() == ["flood", "01001000100", 2030, 0.5]
    assert tables["migration_flows"].to_numpy().tolist() == [["01001", "01003", 2010, 1200, "move"]]


def test_changed_county_codes_meet_the_studys(tmp_path):
    flows = "origin,destination,year,persons\n46102,12025,2016,10\n"
    tables = read(tmp_path, HAZARD.replace("01001000100", "46102"), flows, areas=["46113"]).tables
    assert tables["hazard"]["geoid"].tolist() == ["46113"]
    assert tables["migration_flows"].iloc[0, :2].tolist() == ["46113", "12086"]


def test_county_series_skip_short_runs_and_pseudo_counties_with_a_warning(tmp_path):
    years = {"01001": range(1995, 2015), "01003": [*range(1995, 2000), *range(2001, 2015)], "08911": range(1995, 2015)}
    totals = pd.DataFrame([(g, y, 500) for g in years for y in years[g]], columns=["geoid", "year", "population"])
    settings = {"exclude_census_years": True, "exclude_events": [{"geoid": "01001"}]}
    study = read_study(load_study(write_study(tmp_path, {"county_totals": totals}, displacement=settings)))
    assert study.tables["county_totals"].groupby("geoid").size().to_dict() == {"01001": 20, "01003": 14}
    assert study.tables["event_exclusions"]["year"].tolist() == [pd.NA, 2000, 2010]
    assert {each.code for each in study.context.warnings} == {"pseudo_counties_skipped", "series_too_short_for_events"}
    with pytest.raises(InputError, match="no county has 12 years in a row"):
        read_study(load_study(write_study(tmp_path, {"county_totals": totals[totals["year"] > 2005]})))
