"""Checks under way or done. They and their uploads are held in memory alone."""

import logging
import secrets
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from io import BytesIO
from typing import Any

from tablegen.basics import progress
from tablegen.checker.options import Options, options_for
from tablegen.checker.outcome import Outcome
from tablegen.checker.reporting.reprint import reprint
from tablegen.checker.request import Request
from tablegen.checker.survey.summary import Survey
from tablegen.checker.survey.whole_book import survey
from tablegen.compute.solver_table import method_and_keys
from tablegen.errors import InputError, located, unknown
from tablegen.reading.files import read_printed, read_sheets
from tablegen.reading.rows import Sheet
from tablegen.solvers import SOLVERS
from tablegen.spec.catalogue import built_in, open_either, spec_of
from tablegen.spec.model import Spec
from tablegen.spec.settings import pairs
from tablegen.spec.starter import starter
from tablegen.web.replies import warnings_into
from tablegen.web.uploads import Upload, keys_in

log = logging.getLogger(__name__)

OWN_SPEC, BY_DIFFERENCES = "own spec", "by differences"
LEFT_OUT = "-"
READING_FIELDS = ("pages", "sheet", "encoding", "rows")

_MOST_JOBS, _MOST_BYTES = 200, 1_500_000_000
_BYTES_A_FIGURE = 1_500


@dataclass
class Job:
    """One asking. A change makes a new job, so that two tabs never disturb each other.

    `form` is what was typed, and `error` is a field's name and its message. One that succeeds has an `outcome`
    against a formula, a `smoothness` by differences, or a `survey` of a book.
    """

    form: Mapping[str, str]
    printed: Upload | None
    own_spec: Upload | None
    sheets: list[Sheet] = field(default_factory=list)
    corrections: list[str] = field(default_factory=list)
    spec: Spec | None = None
    outcome: Outcome | None = None
    survey: Survey | None = None
    error: tuple[str, str] | None = None
    warnings: list[str] = field(default_factory=list)
    status: progress.Status = field(default_factory=progress.Status)
    cancelled: threading.Event = field(default_factory=threading.Event)
    finished: threading.Event = field(default_factory=threading.Event)

    @property
    def sheet(self) -> Sheet | None:
        """The cells as they were read, even if they could not be checked."""
        return self.outcome.transcript.sheet if self.outcome else next(iter(self.sheets), None)

    def run(self) -> None:
        self.status.is_cancelled = self.cancelled.is_set
        try:
            with progress.told_to(self.status), warnings_into(self.warnings):
                self._check()
        except InputError:
            pass  # it stands in `error`
        except progress.Cancelled:
            self.error = "printed", "The check was cancelled."
        except Exception:
            log.exception("The check failed.")
            self.error = "printed", "tablegen failed on this file. The terminal that started it has the details."
        finally:
            self.finished.set()

    @contextmanager
    def _blaming(self, name: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.error = name, str(error)
            raise

    def _check(self) -> None:
        with self._blaming("set"):
            settings = self._settings()
        with self._blaming("tolerance"):
            options = self._options()
        with self._blaming("against"):
            spec = self._spec(settings)
        with self._blaming("formula"):
            request = Request.of(spec, self._formulas(), self.form.get("against") == BY_DIFFERENCES, settings, options)
            self.spec = request.spec
        with self._blaming("set"):
            if self.spec:
                self.spec.with_settings(settings)
        with self._blaming("printed"):
            if self.printed is None:
                raise InputError("there is nothing to check. Choose a file, or paste a table.")
            if "survey" in self.form:
                self._survey(self.printed, request)
            else:
                self._check_one(self.printed, request)

    def _how_to_read(self) -> dict[str, Any]:
        return {name: self.form.get(name, "").strip() or None for name in READING_FIELDS}

    def _check_one(self, printed: Upload, request: Request) -> None:
        if not self.sheets:
            with located(printed.name):
                self.sheets = list(
                    read_sheets(read_printed(BytesIO(printed.data)), printed.name, **self._how_to_read())
                )
        outcome = request.run(self.sheets, printed.name)
        notes = [f"Corrected by you: {'; '.join(self.corrections)}."] if self.corrections else []
        self.outcome = replace(outcome, notes=notes + outcome.notes)

    def _survey(self, printed: Upload, request: Request) -> None:
        how = self._how_to_read()
        if how.pop("rows"):
            self.warnings.append("A survey takes the whole book, so the lines that you gave were not used.")
        specs = [request.spec.with_settings(request.settings)] if request.spec else []
        if request.settings and not specs:
            self.warnings.append("No method or formula was chosen, so the inputs that you gave were not used.")
        with located(printed.name):
            data = read_printed(BytesIO(printed.data))
        self.survey = survey(data, printed.name, specs, request.options, **how)

    def _formulas(self) -> list[str]:
        return [text for text in self.form.get("formula", "").split(";") if text.strip()]

    def _settings(self) -> dict[str, str]:
        return pairs([text for text in self.form.get("set", "").split(";") if text.strip()])

    def _options(self) -> Options:
        def labels(prefix: str) -> dict[str, str]:
            chosen = {key.removeprefix(prefix): name for key, name in self.form.items() if key.startswith(prefix)}
            return {place: name.replace(LEFT_OUT, "") for place, name in chosen.items() if name}

        return options_for(
            columns=labels("column-"),
            lines=labels("line-"),
            **{name: self.form.get(name, "").strip() or None for name in ("tolerance", "decimal", "units")},  # type: ignore[arg-type]
        )

    def _own_keys(self) -> dict[str, Any]:
        if self.own_spec is None:
            raise InputError("no spec was given. Choose its file, or another method.")
        return keys_in(self.own_spec)

    def _spec(self, settings: Mapping[str, str]) -> Spec | None:
        """Only by a name that we know, never by a path."""
        against = self.form.get("against", "").removeprefix(BY_DIFFERENCES)
        if against == OWN_SPEC:
            name = self.own_spec.name if self.own_spec else "spec"
            with located(name):
                return spec_of(name.removesuffix(".toml"), self._own_keys())
        if against and against not in (*built_in(), *SOLVERS):
            raise unknown("table or solver", against, [*built_in(), *SOLVERS])
        return open_either(against, self.form.get("units") or None, settings) if against else None

    def reprint_spec(self) -> str:
        """As `tablegen new --like` writes it."""
        assert self.outcome
        spec = self.outcome.spec
        is_users_own = self.form.get("against") == OWN_SPEC
        target, formulas = (None, self._formulas()) if self._formulas() else (spec.name, None)
        keys = self._own_keys() if is_users_own else method_and_keys(target, spec.system.name, formulas)[1]
        return starter(spec, reprint(self.outcome, keys, is_users_own).keys)


class Jobs:
    """The oldest are forgotten, so that a long day's work does not fill the memory."""

    def __init__(self) -> None:
        self._jobs: dict[str, Job] = {}
        self._lock = threading.Lock()

    def start(self, job: Job) -> str:
        with self._lock:
            self._jobs[key := secrets.token_urlsafe(12)] = job
            while len(self._jobs) > _MOST_JOBS or (len(self._jobs) > 2 and self._bytes() > _MOST_BYTES):
                del self._jobs[next(iter(self._jobs))]
        threading.Thread(target=job.run, daemon=True).start()
        return key

    def get(self, key: str) -> Job | None:
        return self._jobs.get(key)

    def is_busy(self) -> bool:
        return any(not job.finished.is_set() for job in list(self._jobs.values()))

    def _bytes(self) -> int:
        uploads = {id(job.printed): len(job.printed.data) for job in self._jobs.values() if job.printed}
        figures = sum(len(job.outcome.findings) for job in self._jobs.values() if job.outcome)
        return sum(uploads.values()) + _BYTES_A_FIGURE * figures
