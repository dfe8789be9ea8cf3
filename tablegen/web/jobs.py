"""Starting an edition from a file that was given to the page. It and the file are held in memory alone."""

import logging
import secrets
import threading
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from io import BytesIO
from typing import Any

from tablegen.basics import progress
from tablegen.checker.request import Request
from tablegen.checker.survey.whole_book import checked_tables
from tablegen.checker.unaided import check_unaided
from tablegen.edition.checking import own_spec_file
from tablegen.edition.edition import Edition
from tablegen.edition.making import make, method_of, whole_sheet
from tablegen.edition.schema import CheckKeys, Decision
from tablegen.edition.store import Store, is_a_zipped_edition, unzipped
from tablegen.errors import InputError, listing, located, quoted
from tablegen.reading.extents import extents_in
from tablegen.reading.files import is_paged, read_printed, read_sheets
from tablegen.reading.rows import Sheet
from tablegen.web.methods import FieldError, blaming, method_in
from tablegen.web.replies import warnings_into
from tablegen.web.uploads import Upload

log = logging.getLogger(__name__)

OWN_SPEC = "own spec"
READING_FIELDS = ("pages", "sheet", "encoding", "rows")
SERVED = "edition"  # The key of the folder that the command opened.

_MOST_JOBS, _MOST_BYTES = 200, 1_500_000_000
_BYTES_A_FIGURE = 1_500


@dataclass
class Job:
    """One file that was given, and the `edition` that was made from it. `form` is what was typed with it.

    If the same file is given again, the `sheets` that were read and the `decisions` that were made are carried over.
    """

    form: Mapping[str, str] = field(default_factory=dict)
    printed: Upload | None = None
    own_spec: Upload | None = None
    sheets: list[Sheet] = field(default_factory=list)
    decisions: list[Decision] = field(default_factory=list)
    edition: Edition | None = None
    error: FieldError | None = None
    warnings: list[str] = field(default_factory=list)
    size: int = 0
    status: progress.Status = field(default_factory=progress.Status)
    cancelled: threading.Event = field(default_factory=threading.Event)
    finished: threading.Event = field(default_factory=threading.Event)

    def run(self) -> None:
        self.status.is_cancelled = self.cancelled.is_set
        try:
            with progress.told_to(self.status), warnings_into(self.warnings), blaming("printed"):
                edition = self.edition or self._started()
                figures = sum(len(table.decided.corrected.rows) * table.file.size[1] for table in edition.tables())
                self.edition, self.size = edition, figures * _BYTES_A_FIGURE
        except FieldError as error:
            self.error = error
        except progress.Cancelled:
            self.error = FieldError("printed", "The check was cancelled.")
        except Exception:
            log.exception("The check failed.")
            self.error = FieldError("printed", "tablegen failed on this file. Its terminal has the details.")
        finally:
            self.finished.set()

    def _started(self) -> Edition:
        specs = {own_spec_file(self.own_spec.name): self.own_spec.data} if self.own_spec else {}
        form = dict(self.form)
        if form.get("against") == OWN_SPEC:
            form["against"] = next(iter(specs), own_spec_file("spec"))
        keys, request = method_in(form, Store("", specs))
        if self.printed is None:
            raise InputError("there is nothing to check. Choose a file, or paste a table.")
        name = self.printed.name
        if is_a_zipped_edition(self.printed.data):
            if keys != CheckKeys() or any(self._how_to_read.values()):
                self.warnings.append(
                    "An edition says itself how its tables are checked, so your choices were not used."
                )
            return Edition(unzipped(name, self.printed.data))
        with located(name):
            data = read_printed(BytesIO(self.printed.data))
            is_a_book = "survey" in form or self._is_a_book(name, data, has_a_method=keys.confirmed)
        return (self._of_a_book if is_a_book else self._of_one_table)(name, data, keys, request, specs)

    @property
    def _how_to_read(self) -> dict[str, Any]:
        return {name: self.form.get(name, "").strip() or None for name in READING_FIELDS}

    def _is_a_book(self, name: str, data: bytes, has_a_method: bool) -> bool:
        """Whether the file has several tables, and the user has not said which to check or by what."""
        is_open = not (has_a_method or self._how_to_read["rows"])
        if is_open and data.startswith(b"%PDF") and not self._how_to_read["pages"]:
            return True
        if is_paged(data):  # A scan is slow to read, so it is read only once.
            self.sheets = self.sheets or list(read_sheets(data, name, **self._how_to_read))
        sheets = self.sheets if is_paged(data) else read_sheets(data, name, **self._how_to_read, is_a_book=True)
        tables = {(sheet.name, extent.caption) for sheet in sheets for extent in extents_in(sheet)}
        return len({sheet for sheet, _ in tables}) > 1 or (is_open and len(tables) > 1)

    def _of_a_book(self, name: str, data: bytes, keys: CheckKeys, request: Request, specs: dict[str, bytes]) -> Edition:
        how = self._how_to_read
        if how.pop("rows"):
            self.warnings.append("A survey takes the whole book, so the lines that you gave were not used.")
        self._warn_of_unused_inputs(request, has_a_method=bool(request.spec))
        tried = [request.spec.with_settings(request.settings)] if request.spec else []
        found = checked_tables(data, name, tried, request.options, **how)
        return make(Store(name), name, data, found, partial(method_of, given={one.name: keys for one in tried}), specs)

    def _of_one_table(
        self, name: str, data: bytes, keys: CheckKeys, request: Request, specs: dict[str, bytes]
    ) -> Edition:
        """A table that cannot be checked still gets an edition, since mending it there is the usual way on."""
        with located(name):
            self.sheets = self.sheets or list(read_sheets(data, name, **self._how_to_read))
        outcome = None
        with suppress(InputError):
            outcome = request.run(self.sheets, name)
        if not (outcome or keys.confirmed):
            self._warn_of_unused_inputs(request, has_a_method=False)
            keys = CheckKeys()
            with suppress(InputError):
                outcome = check_unaided(self.sheets, name, request.options, laws=True)
        sheet = outcome.transcript.sheet if outcome else self.sheets[0]
        if not any(any(row.cells) for row in sheet.rows):
            raise InputError(f"{name}: it is empty. Give a file that has a table in it.")
        if others := [quoted(other.name) for other in self.sheets if other.name != sheet.name]:
            sheet = replace(sheet, notes=[*sheet.notes, f"These sheets were not read: {listing(others)}."])
        found = whole_sheet(sheet, outcome.description if outcome else request.options.description, outcome)
        if outcome and outcome.against:
            method = keys if keys.confirmed else keys.model_copy(update={"against": outcome.spec.name})
            keys = method_of(found, {outcome.spec.name: method})
        edition = make(Store(name), name, data, [found], lambda _: keys, specs)
        if self.decisions:
            edition.decide(edition.names[0], self.decisions)
        return edition

    def _warn_of_unused_inputs(self, request: Request, has_a_method: bool) -> None:
        if request.settings and not has_a_method:
            self.warnings.append("No method or formula took the inputs that you gave, so they were not used.")


class Jobs:
    """Those that were last seen longest ago are forgotten, so that a long day's work does not fill the memory."""

    def __init__(self) -> None:
        self._jobs: dict[str, Job] = {}
        self._lock = threading.Lock()

    def start(self, job: Job, key: str = "") -> str:
        with self._lock:
            self._jobs[key := key or secrets.token_urlsafe(12)] = job
            while len(self._jobs) > _MOST_JOBS or (len(self._jobs) > 2 and self._bytes() > _MOST_BYTES):
                del self._jobs[next(other for other in self._jobs if other != SERVED)]
        threading.Thread(target=job.run, daemon=True).start()
        return key

    def get(self, key: str) -> Job | None:
        with self._lock:
            if key in self._jobs:
                self._jobs[key] = self._jobs.pop(key)
            return self._jobs.get(key)

    def is_busy(self) -> bool:
        return any(not job.finished.is_set() for job in list(self._jobs.values()))

    def _bytes(self) -> int:
        uploads = {id(job.printed): len(job.printed.data) for job in self._jobs.values() if job.printed}
        return sum(uploads.values()) + sum(job.size for job in self._jobs.values())
