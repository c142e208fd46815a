"""The files that the Census Bureau and the IRS publish at fixed addresses."""

from dataclasses import replace

from cohortcast.fetch.contents import csv_with, zip_with
from cohortcast.fetch.downloads import Download, plain_file
from cohortcast.fetch.services import CENSUS_FILES, IRS
from cohortcast.fetch.states import State

ESTIMATES = "programs-surveys/popest/datasets"
# Filing years, as the IRS abbreviates them. The last three are pooled, because one leaves out many small flows.
FLOW_YEARS = ("2021", "2122", "2223", "2324")


def county_estimates(vintage: int, state: State) -> list[Download]:
    """Annual estimates by age, sex and race from 2000 to `vintage`. The readers tell vintages by these names."""
    check = csv_with("state", "county", "year", "agegrp", "tot_male", "tot_female")
    first, intercensal, postcensal, latest = (
        plain_file(CENSUS_FILES, f"{ESTIMATES}/{path}-{state.fips}.csv", "population", check)
        for path in (
            "2000-2010/intercensal/county/co-est00int-alldata",
            "2010-2020/intercensal/county/asrh/cc-est2020int-alldata",
            "2010-2020/counties/asrh/CC-EST2020-ALLDATA",
            f"2020-{vintage}/counties/asrh/cc-est{vintage}-alldata",
        )
    )
    return [first, replace(intercensal, instead=postcensal), latest]


def county_totals(vintage: int) -> list[Download]:
    """The group quarters, births and deaths of the nation's counties, from 2010 to `vintage`."""
    downloads = []
    for first, last in [(2010, 2020), (2020, vintage)]:
        path = f"{ESTIMATES}/{first}-{last}/counties/totals/co-est{last}-alldata.csv"
        check = csv_with("state", "county", f"births{last}", f"deaths{last}", f"gqestimates{last}")
        loss = f"the study lacks its group quarters, births and deaths of {first}-{last}"
        download = plain_file(CENSUS_FILES, path, "components", check, "components")
        downloads.append(replace(download, inputs=("group_quarters", "components"), if_absent=loss))
    return downloads


def pums(year: int, state: State) -> list[Download]:
    """The person and housing records of the five-year survey that ends in `year`."""
    return [
        plain_file(
            CENSUS_FILES,
            f"programs-surveys/acs/data/pums/{year}/5-Year/csv_{kind}{state.postal.lower()}.zip",
            input_name,
            zip_with(".csv"),
            "income",
            # Every year's file has the same name.
            name=f"pums_{year}_csv_{kind}{state.postal.lower()}.zip",
        )
        for kind, input_name in [("p", "pums_persons"), ("h", "pums_households")]
    ]


def tract_to_puma(census: int) -> Download:
    """The nation's tracts and their PUMAs."""
    path = (
        f"geo/docs/maps-data/data/{'rel' if census == 2010 else 'rel2020'}/{census}_Census_Tract_to_{census}_PUMA.txt"
    )
    return plain_file(CENSUS_FILES, path, "tract_puma", csv_with("statefp", "countyfp", "tractce", "puma5ce"), "income")


def county_boundaries() -> Download:
    """Those of 2019, the last with Valdez-Cordova whole, as a history from 2000 has it."""
    return _boundaries("GENZ2019/shp/cb_2019_us_county_500k.zip")


def block_group_boundaries(census: int, state: State) -> Download:
    """Those of the census year itself: later files carry corrected codes that the census tables lack."""
    if census == 2010:
        return _boundaries(f"GENZ2010/gz_2010_{state.fips}_150_00_500k.zip")
    return _boundaries(f"GENZ2020/shp/cb_2020_{state.fips}_bg_500k.zip")


def block_group_centres(census: int, state: State) -> Download:
    """The centres of population. No Gazetteer file has block groups, so their land comes from the boundaries."""
    path = f"geo/docs/reference/cenpop{census}/blkgrp/CenPop{census}_Mean_BG{state.fips}.txt"
    check = csv_with("statefp", "countyfp", "tractce", "blkgrpce", "latitude", "longitude")
    download = plain_file(CENSUS_FILES, path, "areas", check, "boundaries")
    return replace(download, if_absent="its block groups' centres come from their boundaries")


def _boundaries(path: str) -> Download:
    return plain_file(CENSUS_FILES, f"geo/tiger/{path}", "boundaries", zip_with(".shp"), "boundaries")


def migration_flows() -> list[Download]:
    """The nation's county-to-county outflows."""
    check = csv_with("y1_statefips", "y1_countyfips", "y2_statefips", "y2_countyfips", "n2")
    oldest, *middle, newest = (
        plain_file(IRS, f"pub/irs-soi/countyoutflow{years}.csv", "migration_flows", check) for years in FLOW_YEARS
    )
    return [*middle, replace(newest, instead=oldest)]
