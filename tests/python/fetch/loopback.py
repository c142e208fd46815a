"""A server on the loopback address that behaves as the four services do, with synthetic data."""

import json
import re
import threading
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from fetch import synthetic_country as country

CENSUS_KEY, IPUMS_KEY = "synthetic+census/key-1234", "synthetic-ipums-key-5678"
PREFIXES = {
    "COHORTCAST_CENSUS_FILES_URL": "/files",
    "COHORTCAST_CENSUS_API_URL": "/api",
    "COHORTCAST_IPUMS_API_URL": "/ipums",
    "COHORTCAST_IRS_URL": "/irs",
}
WEB_PAGE = "\n<html><head><title>Invalid Key</title></head><body>A valid key must be included.</body></html>"
VARIABLES = {
    "2010/dec/sf1": {"P012": "P12", "P012I": "P12I", "PCT013": "PCT13", "PCT013I": "PCT13I", "P042": "GQ"},
    "2020/dec/dhc": {"P12_N": "P12", "P12I_N": "P12I", "PCT13_N": "PCT13", "PCT13I_N": "PCT13I", "P18_N": "GQ"},
    **{f"{year}/acs/acs5": {"B17001_E": "B17001", "B19013_E": "B19013"} for year in (2019, 2021, 2024)},
}
STATE = f"({'|'.join(country.STATES)})"
FIPS_OF_POSTAL = {postal: fips for fips, postal in country.STATES.items()}
POPEST = "/files/programs-surveys/popest/datasets"
FILES = {
    rf"{POPEST}/2000-2010/intercensal/county/co-est00int-alldata-{STATE}\.csv": lambda s: country.estimates(s, 2010),
    rf"{POPEST}/2010-2020/counties/asrh/CC-EST2020-ALLDATA-{STATE}\.csv": lambda s: country.estimates(s, 2020),
    rf"{POPEST}/2010-2020/intercensal/county/asrh/cc-est2020int-alldata-{STATE}\.csv": (
        lambda state: country.estimates(state, 2020, last_code=12)
    ),
    rf"{POPEST}/(2010|2020)-(202[0-5])/counties/totals/co-est\2-alldata\.csv": country.totals_of_counties,
    rf"{POPEST}/2020-(202[1-5])/counties/asrh/cc-est\1-alldata-{STATE}\.csv": lambda v, s: country.estimates(s, int(v)),
    r"/files/programs-surveys/acs/data/pums/(2021|2024)/5-Year/csv_([ph])([a-z]{2})\.zip": (
        lambda year, kind, postal: country.pums(int(year), kind, FIPS_OF_POSTAL[postal])
    ),
    r"/files/geo/docs/maps-data/data/rel/2010_Census_Tract_to_2010_PUMA\.txt": lambda: country.tract_to_puma(2010),
    r"/files/geo/docs/maps-data/data/rel2020/2020_Census_Tract_to_2020_PUMA\.txt": lambda: country.tract_to_puma(2020),
    r"/files/geo/tiger/GENZ2019/shp/(cb_2019_us_county_500k)\.zip": (
        lambda stem: country.boundaries(stem, [s + county for s in country.STATES for county in country.COUNTIES])
    ),
    rf"/files/geo/tiger/GENZ2010/(gz_2010_{STATE}_150_00_500k)\.zip": (
        lambda stem, state: country.boundaries(stem, country.block_groups(2010, state))
    ),
    rf"/files/geo/tiger/GENZ2020/shp/(cb_2020_{STATE}_bg_500k)\.zip": (
        lambda stem, state: country.boundaries(stem, country.block_groups(2020, state))
    ),
    rf"/files/geo/docs/reference/cenpop(2010|2020)/blkgrp/CenPop\1_Mean_BG{STATE}\.txt": (
        lambda census, state: country.centres(country.block_groups(int(census), state))
    ),
    rf"/ipums/supplemental-data/nhgis/crosswalks/nhgis_bg(\d+)_bg(\d+)_state/nhgis_bg\1_bg\2_{STATE}\.zip": (
        lambda source, target, state: country.crosswalk(int(source), int(target), state)
    ),
    r"/irs/pub/irs-soi/countyoutflow\d{4}\.csv": country.outflows,
}


@dataclass
class Reply:
    """Status 0 closes the connection without a word."""

    body: object = b""
    status: int = 200
    headers: dict = field(default_factory=dict)


@dataclass
class Request:
    target: str
    authorization: str | None
    body: dict | None

    @property
    def path(self):
        return urlsplit(self.target).path

    @property
    def query(self):
        return dict(parse_qsl(urlsplit(self.target).query))


class Publishers(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.requests, self.faults, self.extracts = [], [], []
        self.takes_county_wildcard = True
        self.extract_statuses = ["started", "completed"]
        self.download_host = self.url

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.005], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def answer(self, pattern, reply, times=1000):
        """Answer matching requests with a Reply, or with a function of the request and the usual reply."""
        self.faults.append([pattern, reply, times])

    def asked(self, pattern):
        return [request for request in self.requests if re.search(pattern, request.target)]

    def reply_to(self, request):
        self.requests.append(request)
        for fault in self.faults:
            pattern, reply, times = fault
            if times and re.search(pattern, request.target):
                fault[2] -= 1
                return reply(request, self._usual(request)) if callable(reply) else reply
        return self._usual(request)

    def _usual(self, request):
        if request.path == "/api/data/invalid_key.html":
            return Reply(WEB_PAGE)
        if request.path.startswith("/api/data/"):
            return self._census(request.path.removeprefix("/api/data/"), request.query)
        if request.path.startswith("/ipums") and request.authorization != IPUMS_KEY:
            return Reply({"error": f"Access is disallowed for {request.authorization}"}, 401)
        if request.path.startswith(("/ipums/extracts", "/ipums/downloads")):
            return self._ipums(request)
        for pattern, make in FILES.items():
            if match := re.fullmatch(pattern, request.path):
                return Reply(make(*match.groups()))
        return Reply("<html>Not found</html>", 404)

    def _census(self, dataset, query):
        if query.get("key") != CENSUS_KEY:
            return Reply(status=302, headers={"Location": "/api/data/invalid_key.html"})
        names, level = query["get"].split(","), query["for"].split(":")[0]
        within = dict(part.split(":") for part in (query.get("in") or query["for"]).split())
        if len(names) > 50:
            return Reply("error: you may request at most 50 variables", 400)
        variables = [re.fullmatch(r"(.*)(\d{3})([NEM]?)", name) for name in names]
        table = VARIABLES[dataset].get(variables[0][1] + variables[0][3])
        if table is None or (level == "block group" and table.startswith(("PCT", "B17001"))):
            return Reply(f"error: unknown variable '{names[0]}'", 400)
        if level == "block group" and within["county"] == "*" and not self.takes_county_wildcard:
            return Reply("error: unknown/unsupported geography hierarchy", 400)
        columns = list(country.DIGITS)[: list(country.DIGITS).index(level) + 1]
        rows = [
            [
                *(str(cells[int(each[2]) - 1 + (each[3] == "M")]) for each in variables),
                *filter(None, [g[:2], g[2:5], g[5:11], g[11:]]),
            ]
            for g, cells in country.census_table(table, int(dataset[:4]) // 10 * 10, level, within["state"]).items()
            if within.get("county", "*") in ("*", g[2:5])
        ]
        # The API promises no order, so the second call for a wide table gets another.
        return Reply([[*names, *columns], *rows[:: 1 if len(names) > 10 else -1]]) if rows else Reply(status=204)

    def _ipums(self, request):
        if match := re.fullmatch(r"/ipums/downloads/nhgis/api/v1/extracts/(\d+)/nhgis0001_csv\.zip", request.path):
            return Reply(country.nhgis_extract(self.extracts[int(match[1]) - 1]))
        if request.query != {"collection": "nhgis", "version": "2"}:
            return Reply({"detail": "collection and version are required"}, 400)
        if request.body:
            self.extracts.append(request.body)
            return Reply({"number": len(self.extracts), "status": "queued", "downloadLinks": {}})
        number = int(request.path.rsplit("/", 1)[-1])
        if number > len(self.extracts):
            return Reply({"detail": "no such extract"}, 404)
        status = self.extract_statuses[min(len(self.asked(rf"extracts/{number}\?")), len(self.extract_statuses)) - 1]
        link = f"{self.download_host}/ipums/downloads/nhgis/api/v1/extracts/{number}/nhgis0001_csv.zip"
        links = {"tableData": {"url": link}} if status == "completed" else {}
        definition = self.extracts[number - 1]
        return Reply({"number": number, "status": status, "downloadLinks": links, "extractDefinition": definition})


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        sent = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        reply = self.server.reply_to(Request(self.path, self.headers["Authorization"], json.loads(sent or "null")))
        if not reply.status:
            return
        body = json.dumps(reply.body) if isinstance(reply.body, list | dict) else reply.body
        body = body.encode() if isinstance(body, str) else body
        self.send_response(reply.status)
        for name, value in ({"Content-Length": len(body)} | reply.headers).items():
            if value is not None:
                self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    do_POST = do_GET

    def log_message(self, *_):
        pass
