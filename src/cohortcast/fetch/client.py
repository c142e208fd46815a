"""HTTP with time limits and bounded retries. Every failure is a FetchError, which holds no key."""

import json
import logging
import re
import time
from collections.abc import Callable, Iterator
from http import HTTPStatus
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import quote, urlencode

import requests
from tqdm import tqdm

from cohortcast import __version__
from cohortcast.fetch.contents import FetchError, is_web_page
from cohortcast.fetch.services import CENSUS_API, IPUMS, Service, without_secrets
from cohortcast.readers.table import limits

RETRY_WAITS_SECONDS = (2.0, 6.0, 18.0)
LONGEST_WAIT_SECONDS = 120.0
# To connect, and then between bytes. The Census API thinks for a long time about a large state.
TIMEOUT_SECONDS = (15.0, 180.0)
PASSING_STATUSES = {408, 429, 500, 502, 503, 504}
PASSING_ERRORS = (requests.ConnectionError, requests.Timeout, requests.exceptions.ChunkedEncodingError)
CHUNK_BYTES = 2**16

Result = TypeVar("Result")
Progress = Callable[[str], None]


def _hide_keys(record: logging.LogRecord) -> bool:
    record.msg, record.args = without_secrets(record.getMessage()), None
    return True


# urllib3 logs whole addresses, and the Census API takes its key in the address.
for _logger in ("urllib3.connectionpool", "urllib3.connection"):
    logging.getLogger(_logger).addFilter(_hide_keys)


class Client:
    """The connections of one run."""

    def __init__(self, progress: Progress) -> None:
        self.progress = progress
        self._session = requests.Session()
        self._session.headers["User-Agent"] = f"cohortcast/{__version__}"
        self._session.max_redirects = 5
        self._unreachable: set[str] = set()

    def close(self) -> None:
        """Close the connections."""
        self._session.close()

    def download(self, service: Service, url: str, target: Path, label: str) -> None:
        """Stream a file into `target`."""

        def save(response: requests.Response) -> None:
            with target.open("wb") as file:
                file.writelines(_chunks(response, limits.MAX_FILE_BYTES, label))

        self._request(service, url, None, save)

    def json(self, service: Service, path: str, query: dict[str, str], body: dict[str, Any] | None = None) -> Any:
        """The reply to a GET, or to a POST of `body`. None if it has no content."""

        def parse(response: requests.Response) -> Any:
            if response.status_code == HTTPStatus.NO_CONTENT:
                return None
            content = b"".join(_chunks(response, limits.MAX_IN_MEMORY_BYTES, None))
            if is_web_page(content):
                # This is how the Census API refuses a key: with status 200, after a redirect.
                raise _refused_key(service, "sent a web page in place of data")
            try:
                return json.loads(content)
            except ValueError:
                raise FetchError(f"{service.name} sent a reply that is not whole JSON", passing=True) from None

        return self._request(
            service, f"{service.url(path)}?{urlencode(query, safe=':*,', quote_via=quote)}", body, parse
        )

    def _request(self, service: Service, url: str, body: Any, take: Callable[[requests.Response], Result]) -> Result:
        host = "/".join(url.split("/")[:3])
        if host in self._unreachable:
            raise FetchError(f"{service.name} could not be reached")
        waits = list(RETRY_WAITS_SECONDS)
        while True:
            try:
                return self._attempt(service, url, body, take)
            except FetchError as error:
                if error.unreachable and not (error.passing and waits):
                    self._unreachable.add(host)
                if not (error.passing and waits):
                    raise
                wait = min(max(waits.pop(0), error.retry_after), LONGEST_WAIT_SECONDS)
                self.progress(f"    {error}; trying again in {wait:g} s")
                time.sleep(wait)

    def _attempt(self, service: Service, url: str, body: Any, take: Callable[[requests.Response], Result]) -> Result:
        # A link in a reply may lead to another host, which must not see the key.
        key = service.key if url.startswith(service.url("")) else ""
        connected = False
        try:
            with self._session.request(
                "GET" if body is None else "POST",
                url,
                params={"key": key} if key and service is CENSUS_API else None,
                auth=_key_in_header(key) if key and service is IPUMS else None,
                json=body,
                stream=True,
                timeout=TIMEOUT_SECONDS,
            ) as response:
                connected = True
                _refuse_bad_status(service, response)
                return take(response)
        # A malformed address in a link or a redirect gives a plain ValueError.
        except (requests.RequestException, ValueError) as error:
            failure = _explain(service, error, connected)
        # Raised out here so that it keeps no link to the original, whose text holds the address and the key.
        raise failure


def _key_in_header(key: str) -> Callable[[requests.PreparedRequest], requests.PreparedRequest]:
    """As `auth`, because a .netrc file would replace a plain header."""

    def sign(request: requests.PreparedRequest) -> requests.PreparedRequest:
        request.headers["Authorization"] = key
        return request

    return sign


def _chunks(response: requests.Response, limit: int, label: str | None) -> Iterator[bytes]:
    stated = response.headers.get("Content-Length", "")
    size, received = int(stated) if stated.isdecimal() else 0, 0
    too_large = FetchError(f"the reply is past the limit of {limit / limits.GIB:g} GiB")
    if size > limit:
        raise too_large
    total = None if "Content-Encoding" in response.headers else size or None
    # With disable=None the bar shows on a terminal only.
    with tqdm(desc=label, total=total, unit="B", unit_scale=True, leave=False, disable=None if label else True) as bar:
        for chunk in response.iter_content(CHUNK_BYTES):
            if (received := received + len(chunk)) > limit:
                raise too_large
            bar.update(len(chunk))
            yield chunk


def _refuse_bad_status(service: Service, response: requests.Response) -> None:
    status = response.status_code
    if status in (HTTPStatus.OK, HTTPStatus.CREATED, HTTPStatus.ACCEPTED, HTTPStatus.NO_CONTENT):
        return
    start = next(response.iter_content(CHUNK_BYTES), b"")
    # Keys go before the text is cut, which could leave half of one.
    said = "" if is_web_page(start) else without_secrets(start.decode(errors="replace"))
    said = " ".join(re.sub(r"[^ -~]", " ", said).split())[:300]
    fault = f"answered with status {status}" + (f" ({said})" if said else "")
    if status in (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN) and service.key_variable:
        raise _refused_key(service, fault)
    after = response.headers.get("Retry-After", "")
    raise FetchError(
        f"{service.name} {fault}",
        status=status,
        passing=status in PASSING_STATUSES,
        retry_after=float(after) if after.isdecimal() else 0,
    )


def _refused_key(service: Service, fault: str) -> FetchError:
    check = "is registered for NHGIS" if service is IPUMS else "has been activated"
    return FetchError(f"{service.name} {fault}; check that the key in {service.key_variable} is right and {check}")


def _explain(service: Service, error: Exception, connected: bool) -> FetchError:
    if isinstance(error, requests.exceptions.SSLError) and not connected:
        advice = "behind a proxy that inspects traffic, set REQUESTS_CA_BUNDLE"
        return FetchError(f"no secure connection could be made to {service.name}; {advice}", unreachable=True)
    if isinstance(error, requests.ReadTimeout):
        return FetchError(f"{service.name} did not answer in time", passing=True)
    if isinstance(error, PASSING_ERRORS):
        fault = "broke off its reply" if connected else f"could not be reached ({type(error).__name__})"
        return FetchError(f"{service.name} {fault}", passing=True, unreachable=not connected)
    return FetchError(f"the request to {service.name} failed ({type(error).__name__})")
