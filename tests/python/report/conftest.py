import re
import shutil
from contextlib import contextmanager

import pytest
from awkward_study import build_awkward_study

QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="session")
def awkward(tmp_path_factory):
    return build_awkward_study(tmp_path_factory)


@pytest.fixture(scope="module")
def opened():
    """Opens a report in Chromium. Leaving it fails the test on any console message, error or request."""
    executable = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if not executable:
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    @contextmanager
    def open_report(path, width=1280):
        page = browser.new_page(viewport={"width": width, "height": 900})
        trouble = []
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", lambda error: trouble.append(error.stack))
        page.on("request", lambda request: request.url != path.as_uri() and trouble.append(request.url))
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-ready], #failure:visible", timeout=120_000)
        assert trouble == []
        yield page
        assert not page.locator("main").filter(has_text=re.compile(r"\b(NaN|undefined|null|Infinity)\b")).count()
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        page.close()
        assert trouble == []

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable, args=QUIET)
        yield open_report
        browser.close()
