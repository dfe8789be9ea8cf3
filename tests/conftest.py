import gc
import os
import platform
import shutil
import sys
from dataclasses import dataclass
from importlib.util import find_spec
from itertools import count

import pytest
from helpers import usually
from hypothesis import HealthCheck, Phase, settings
from playwright.sync_api import Error as BrowserError
from playwright.sync_api import sync_playwright

import tablegen
from tablegen.cli import main
from tablegen.render.print.engines import NoEngineError, engine_named
from tablegen.render.style import ENGINES

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    phases=[Phase.generate],
    deadline=None,
    max_examples=usually(50, 150),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
gc.set_threshold(200_000)  # The command does the same, since checks make many small objects that live long.


@dataclass
class Run:
    code: int
    out: str
    err: str

    def refused(self, *phrases):
        """Whether this was exit 2 with one message that holds every phrase."""
        assert (self.code, self.out) == (2, ""), self
        assert self.err.count("\n") == 1, self.err
        return all(phrase in self.err for phrase in phrases)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run(capsys, monkeypatch):
    """The command, in this process."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["tablegen", *map(str, arguments)])
        with pytest.raises(SystemExit) as exit_:
            main()
        return Run(exit_.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def write(tmp_path):
    """Writes text or bytes to a new file, and gives its path."""
    numbers = count(1)

    def write(content, suffix=".csv"):
        path = tmp_path / f"file{next(numbers)}{suffix}"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def spec(write):
    """Writes a spec from all that follows its title."""
    return lambda body: write(f'format = 1\ntitle = "Trial"\n{body}', ".toml")


@pytest.fixture
def check(write):
    return lambda against, content, **options: tablegen.check(against, write(content), **options)


def _engine_or_skip(name):
    try:
        engine_named(name)
    except NoEngineError as error:
        if os.environ.get("CI") and (name == "weasyprint" or platform.machine() == "x86_64"):
            raise
        pytest.skip(str(error))
    return name


@pytest.fixture(scope="session")
def pango():
    _engine_or_skip("weasyprint")


@pytest.fixture(scope="session", params=ENGINES)
def engine(request):
    return _engine_or_skip(request.param)


@pytest.fixture(scope="session")
def quick_engine():
    """PlutoPrint where it is installed, for a test that needs a PDF and is not about its engine."""
    return _engine_or_skip("plutoprint" if find_spec("plutoprint") else "weasyprint")


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        try:
            yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-gpu"])
        except BrowserError:
            if os.environ.get("CI"):
                raise
            pytest.skip("Chromium is not installed")
