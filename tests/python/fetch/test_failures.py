"""Services that fail, files that are cached, and keys that stay secret."""

import gzip
import logging
import traceback
from contextlib import closing
from pathlib import Path

import pytest
from fetch import synthetic_country as country
from fetch.loopback import CENSUS_KEY, IPUMS_KEY, WEB_PAGE, Publishers, Reply

from cohortcast.fetch import client, nhgis
from cohortcast.fetch.contents import FetchError
from cohortcast.fetch.services import CENSUS_API

COUNTIES = "--state LA --skip income poverty boundaries components"
BLOCK_GROUPS = "--state LA --level block-group --skip households income poverty boundaries"
DATA = Path("louisiana/data")
LATEST = "cc-est2025-alldata-22.csv"
BAD_REPLIES = {
    "web page": (Reply(WEB_PAGE), "web page"),
    "empty": (Reply(), "empty reply"),
    "no content": (Reply(status=204), "empty reply"),
    "other text": (Reply("Service unavailable\nTry later\n"), "no column state"),
    "not found": (Reply(WEB_PAGE, 404), "status 404"),
    "server error": (Reply("", 500), "status 500"),
    "broken off": (lambda _, usual: Reply(usual.body[:999], headers={"Content-Length": 9999}), "broke off"),
    "cut, no length": (lambda _, usual: Reply(usual.body[:-30], headers={"Content-Length": None}), "cut short"),
    "too large": (Reply("", headers={"Content-Length": 2**40}), "past the limit of 16 GiB"),
    "endless redirects": (Reply(status=302, headers={"Location": LATEST}), "TooManyRedirects"),
    "bad redirect": (Reply(status=302, headers={"Location": "http://[127.0.0.1/"}), "failed"),
}


def contents(folder=DATA):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_second_run_asks_for_nothing_unless_told_to_refresh(fetch, server):
    fetch(COUNTIES)
    assert fetch(COUNTIES).count("already here") == len(server.requests) == 3
    fetch(f"{COUNTIES} --refresh")
    assert len(server.requests) == 6


@pytest.mark.parametrize(("reply", "message"), BAD_REPLIES.values(), ids=BAD_REPLIES)
def test_a_bad_reply_never_replaces_a_good_file(fetch, server, reply, message):
    fetch(COUNTIES)
    before = contents()
    server.answer(LATEST, reply)
    printed = fetch(f"{COUNTIES} --refresh", status=1)
    assert message in printed and "The earlier file is kept" in printed
    assert contents() == before


def test_every_failure_is_listed_and_the_next_run_goes_on(fetch, server):
    server.answer("csv_pla", lambda _, usual: Reply(usual.body[:-40]), times=1)
    server.answer("csv_hla", lambda _, usual: Reply(usual.body.replace(b"55000", b"55001", 1)), times=1)
    server.answer("cb_2019", Reply(country.zipped({"readme.txt": "moved"})), times=1)
    printed = fetch("--state LA", status=1)
    for part in ("3 of 9 files", "not a whole zip", "zip is damaged", "no .shp", "--skip income", "5-Year/csv_pla.zip"):
        assert part in printed
    assert len(contents()) == 6 + len([".gitignore"])
    assert fetch("--state LA").count("downloading") == 3


def test_an_interruption_leaves_no_part_of_a_file(fetch, monkeypatch):
    def interrupted(*_):
        yield b"STATE,COUNTY"
        raise KeyboardInterrupt

    monkeypatch.setattr(client, "_chunks", interrupted)
    fetch(COUNTIES, status=130)
    assert list(contents()) == [".gitignore"]


def test_passing_faults_are_retried_after_the_wait_asked_for(fetch, server, waits):
    server.answer(LATEST, Reply(status=0), times=1)
    server.answer(LATEST, Reply("", 429, {"Retry-After": 30}), times=1)
    server.answer(LATEST, Reply("", 503, {"Retry-After": 86_400}), times=1)
    fetch(COUNTIES)
    assert waits == [2, 30, 120]


@pytest.mark.parametrize(("status", "tries"), [(503, 4), (404, 1)])
def test_retries_are_bounded(fetch, server, status, tries):
    server.answer(LATEST, Reply("", status))
    fetch(COUNTIES, status=1)
    assert len(server.asked(LATEST)) == tries


def test_a_dead_server_is_given_up_once_for_all_its_files(fetch, server):
    server.answer("", Reply(status=0))
    assert "3 of 3 files" in fetch(COUNTIES, status=1)
    assert len(server.requests) == 4


def test_a_compressed_reply_is_kept_plain(fetch, server):
    server.answer(LATEST, lambda _, usual: Reply(gzip.compress(usual.body), headers={"Content-Encoding": "gzip"}))
    fetch(COUNTIES)
    assert contents()[LATEST] == country.estimates("22", 2025)


def test_files_placed_by_hand_are_judged(fetch):
    DATA.mkdir(parents=True)
    (DATA / LATEST).write_text(WEB_PAGE)
    fetch(COUNTIES)
    assert contents()[LATEST] == country.estimates("22", 2025)
    (DATA / LATEST).write_text("some,other\n1,2\n")
    printed = fetch(COUNTIES, status=1)
    assert f"- {DATA / LATEST}" in printed and "delete it" in printed


def test_one_call_per_county_gives_the_same_files(fetch, server, census_key, ipums_key):
    fetch(f"{BLOCK_GROUPS} --source census --out statewide")
    server.takes_county_wildcard = False
    assert "each of 2 counties" in fetch(f"{BLOCK_GROUPS} --source census")
    assert contents() == contents(Path("statewide/data"))


@pytest.mark.parametrize(
    ("pattern", "reply", "message"),
    [
        ("P12_001N.*for=block", lambda _, usual: Reply(usual.body[:-1]), "6,072 people, and Louisiana has 6,624"),
        ("P12_001N.*for=block", lambda _, usual: Reply(usual.body + usual.body[-1:]), "repeated some areas"),
        ("P12_001N.*for=block", lambda _, usual: Reply([row[:-1] for row in usual.body]), "no column block group"),
        ("P12_001N.*for=block", Reply(status=204), "no rows for county 22001"),
        ("P12_001N", Reply(status=204), "no rows for Louisiana"),
        ("P12_001N", Reply({"error": "busy"}), "not a table"),
        ("P12_001N", Reply('[["P12_001N"],["1'), "not whole JSON"),
        ("P12_001N", Reply("error: unknown variable 'P12_001N'", 400), "unknown variable"),
    ],
)
def test_a_wrong_census_table_is_not_kept(fetch, server, census_key, ipums_key, pattern, reply, message):
    server.answer(pattern, reply)
    assert message in fetch(f"{BLOCK_GROUPS} --source census", status=1)
    assert "dhc_2020_p12_22.json" not in contents()


@pytest.mark.parametrize("variable", ["CENSUS_API_KEY", "IPUMS_API_KEY"])
@pytest.mark.parametrize("key", ["wrong-secret", "wrong-secret\nsecond line", "wrong-secret\u201d"])
def test_a_bad_key_is_named_and_not_shown(fetch, monkeypatch, variable, key):
    monkeypatch.setenv(variable, key)
    printed = fetch(BLOCK_GROUPS, status=1)
    assert variable in printed and "secret" not in printed


@pytest.mark.parametrize(
    "reply",
    [
        Reply(status=0),
        lambda request, _: Reply(f"Bad request {request.target} with {request.query['key']}", 400),
        lambda request, _: Reply("x" * 280 + request.query["key"], 500),
        lambda request, _: Reply(status=302, headers={"Location": request.target}),
    ],
)
def test_a_key_reaches_no_error_and_no_log(server, census_key, caplog, capsys, reply):
    server.answer("", reply)
    said = []
    with (
        caplog.at_level(logging.DEBUG),
        closing(client.Client(said.append)) as http,
        pytest.raises(FetchError) as error,
    ):
        http.json(CENSUS_API, "data/2020/dec/dhc", {"get": "P12_001N", "for": "tract:*", "in": "state:22"})
    assert server.requests[0].query["key"] == CENSUS_KEY and caplog.text
    assert "synthetic" not in "".join([*said, caplog.text, *traceback.format_exception(error.value)])
    assert error.value.__context__ is None
    assert "Traceback" not in capsys.readouterr().err, "the server failed before it gave the reply"


def test_each_key_goes_only_to_its_own_service(fetch, server, census_key, ipums_key):
    with Publishers() as storage:
        server.download_host = storage.url
        storage.answer("downloads", lambda *_: Reply(country.nhgis_extract(server.extracts[0])))
        server.answer("crosswalks", Reply(status=302, headers={"Location": f"{storage.url}/walk.zip"}))
        storage.answer("walk.zip", Reply(country.crosswalk(2010, 2020, "22")))
        fetch("--state LA --level block-group --skip households")
    assert [request.authorization for request in storage.requests] == [None, None]
    for request in server.requests:
        assert request.authorization == (IPUMS_KEY if request.path.startswith("/ipums") else None)
        assert ("key" in request.query) == request.path.startswith("/api")


def test_a_mirror_s_password_is_not_shown(fetch, server, monkeypatch):
    monkeypatch.setenv("COHORTCAST_CENSUS_FILES_URL", server.url.replace("//", "//me:secret@") + "/elsewhere/")
    printed = fetch(COUNTIES, status=1)
    assert f"{server.url}/elsewhere/programs-surveys" in printed and "secret" not in printed


def test_a_mirror_must_be_an_address(fetch, monkeypatch):
    monkeypatch.setenv("COHORTCAST_CENSUS_FILES_URL", "not an address")
    assert "COHORTCAST_CENSUS_FILES_URL is not a base address" in fetch(COUNTIES, status=1)


def test_a_slow_extract_is_taken_up_by_the_next_run(fetch, server, ipums_key, monkeypatch):
    monkeypatch.setattr(nhgis, "MOST_POLLS", 2)
    server.extract_statuses = ["queued", "started", "started", "completed"]
    assert "not ready yet" in fetch(BLOCK_GROUPS, status=1)
    assert "going on with NHGIS extract 1" in fetch(BLOCK_GROUPS)
    assert len(server.extracts) == 1
    assert not list(DATA.glob(".nhgis*"))


@pytest.mark.parametrize(
    "reply",
    [
        Reply({"detail": "no such extract"}, 404),
        lambda _, usual: Reply(usual.body | {"downloadLinks": {}}),
        lambda _, usual: Reply(usual.body | {"extractDefinition": {"description": "something else"}}),
    ],
    ids=["unknown", "expired", "another account's"],
)
def test_an_extract_that_is_gone_is_ordered_again(fetch, server, ipums_key, reply):
    server.answer("downloads", Reply(WEB_PAGE), times=1)
    fetch(BLOCK_GROUPS, status=1)
    server.answer(r"extracts/1\?", reply)
    fetch(BLOCK_GROUPS)
    assert len(server.extracts) == 2


def test_a_failed_extract_says_what_to_order(fetch, server, ipums_key):
    server.extract_statuses = ["failed"]
    printed = fetch(BLOCK_GROUPS, status=1)
    assert "extract 1 ended as failed" in printed and "P12, P12I, P18 of 2020_DHCa by block group" in printed
