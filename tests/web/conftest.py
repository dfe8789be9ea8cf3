import subprocess
import sys

import pytest

from tablegen.web.server import create_app


@pytest.fixture
def client():
    return create_app().test_client()


@pytest.fixture(scope="module")
def address():
    command = [sys.executable, "-m", "tablegen", "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        yield server.stdout.readline().strip()
        server.terminate()
