"""The publishers' servers, and the environment variables that hold their addresses and keys."""

import os
import re
from dataclasses import dataclass
from urllib.parse import quote, quote_plus

from cohortcast.problems import CohortcastError


@dataclass(frozen=True)
class Service:
    """One server. Its key is read from the environment when used, so that no object holds it."""

    name: str
    default_url: str
    url_variable: str
    key_variable: str = ""
    sign_up: str = ""

    @property
    def base_url(self) -> str:
        """The publisher's address, or the mirror's that replaces it."""
        url = os.environ.get(self.url_variable, "").strip() or self.default_url
        if not re.fullmatch(r"https?://[^\s/?#]+(/[^\s?#]*)?", url):
            raise CohortcastError(f"{self.url_variable} is not a base address. Give one such as {self.default_url}.")
        return url.rstrip("/")

    @property
    def key(self) -> str:
        """The user's key, or an empty string."""
        key = os.environ.get(self.key_variable, "").strip() if self.key_variable else ""
        if not re.fullmatch(r"[!-~]*", key):
            raise CohortcastError(f"{self.key_variable} holds spaces or special characters. Set it to the key alone.")
        return key

    @property
    def key_advice(self) -> str:
        """How to get a key and hand it over."""
        return f"set {self.key_variable} (free from {self.sign_up})"

    def url(self, path: str) -> str:
        """The address of a path on this server."""
        return f"{self.base_url}/{path}"


CENSUS_FILES = Service("the Census Bureau's file server", "https://www2.census.gov", "COHORTCAST_CENSUS_FILES_URL")
CENSUS_API = Service(
    "the Census Data API",
    "https://api.census.gov",
    "COHORTCAST_CENSUS_API_URL",
    "CENSUS_API_KEY",
    "https://api.census.gov/data/key_signup.html",
)
IPUMS = Service(
    "the IPUMS API",
    "https://api.ipums.org",
    "COHORTCAST_IPUMS_API_URL",
    "IPUMS_API_KEY",
    "https://account.ipums.org/api_keys",
)
IRS = Service("the IRS's file server", "https://www.irs.gov", "COHORTCAST_IRS_URL")
SERVICES = (CENSUS_FILES, CENSUS_API, IPUMS, IRS)


def without_secrets(text: str) -> str:
    """Text with the keys, and any password in an address, taken out."""
    for service in SERVICES:
        if key := os.environ.get(service.key_variable, "").strip():
            for form in (quote(key, safe=""), quote_plus(key), key):
                text = text.replace(form, f"<{service.key_variable}>")
    return re.sub(r"://[^/\s]*@", "://", text)
