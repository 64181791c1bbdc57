import shutil

import pytest

import troncon
from tests.reports.support import chunker_of

_QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]


@pytest.fixture(scope="session")
def small(tmp_path_factory):
    return chunker_of(tmp_path_factory.mktemp("grammar"))


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api", reason="needs playwright")
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        pytest.skip("needs chromium on the PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=path, args=_QUIET)


@pytest.fixture
def visit(browser, tmp_path, small):
    """Explore, and open the page in a tab. It may log nothing, and ask for nothing but itself."""
    report, tabs = tmp_path / "report.html", browser.new_context()
    complaints, requests = [], set()

    def open_page(*files, width=1200, chunker=small, **options):
        troncon.explore(files or None, output=report, chunker=chunker, **options)
        page = tabs.new_page()
        page.set_viewport_size({"width": width, "height": 800})
        for event in "console", "pageerror", "dialog":
            page.on(event, lambda complaint: complaints.append(complaint))
        page.on("request", lambda request: requests.add(request.url))
        page.goto(report.as_uri())
        return page

    yield open_page
    tabs.close()
    assert (complaints, requests) == ([], {report.as_uri()})
