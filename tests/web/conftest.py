import subprocess
import sys

import pytest
from playwright.sync_api import expect

from tablegen.web.server import create_app


@pytest.fixture
def client():
    return create_app().test_client()


@pytest.fixture(scope="session")
def address():
    command = [sys.executable, "-m", "tablegen", "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        yield server.stdout.readline().strip()
        server.terminate()


@pytest.fixture
def page(browser, address, request):
    """A page at a desk's width, or at another that the test names. It must ask for nothing elsewhere, nor overflow."""
    width = getattr(request, "param", 1200)
    page, strays = browser.new_page(viewport={"width": width, "height": 800}), []
    page.on("request", lambda one: one.url.startswith((address, "data:", "blob:")) or strays.append(one.url))
    page.on("pageerror", strays.append)
    expect.set_options(timeout=20_000)
    page.goto(address)
    yield page
    assert (strays, page.evaluate("document.documentElement.scrollWidth")) == ([], width)
    page.close()
