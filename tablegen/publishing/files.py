"""Writing tables, books and errata sheets to files, whole or not at all."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext
from itertools import product
from pathlib import Path

from tablegen.basics import progress
from tablegen.basics.output import Outputs
from tablegen.compute.sweep import Sweep
from tablegen.errors import InputError, located
from tablegen.layout.document import Document
from tablegen.publishing.book import bound, require_title
from tablegen.publishing.helper import PdfHelper
from tablegen.render.formats import (
    DOCUMENT_FORMATS,
    FORMATS,
    Subject,
    format_named,
    render_document,
    require_within_limits,
)
from tablegen.render.print.engines import NoEngineError, engine_named
from tablegen.render.style import Style
from tablegen.spec.model import Spec

_MIN_TABLES_FOR_A_HELPER = 3  # For fewer, starting another process takes longer than it saves.


def build(
    specs: Sequence[Spec],
    formats: Sequence[str],
    folder: Path,
    style: Style,
    book_title: str | None,
    is_the_treatise: bool,
) -> tuple[list[Path], NoEngineError | None]:
    """Write tables, and perhaps a book of them. Return the files written, and the reason if PDF had to be left out."""
    extensions = list(dict.fromkeys(map(format_named, formats)))
    subjects = [Subject(Sweep(spec)) for spec in specs]
    book_name = "book" if book_title is not None else "treatise" if is_the_treatise else None
    _require_distinct([*(spec.name for spec in specs), *filter(None, [book_name])])
    if book_title is not None:
        _require_bindable(book_title, extensions)
    for subject in subjects:
        require_within_limits(subject.sweep, extensions)
    if no_pdf := missing_engine(style) if "pdf" in extensions else None:
        extensions.remove("pdf")
    has_book = book_name is not None and not set(extensions).isdisjoint(DOCUMENT_FORMATS)
    needs_helper = has_book and "pdf" in extensions and len(subjects) >= _MIN_TABLES_FOR_A_HELPER
    with Outputs() as outputs, PdfHelper(style) if needs_helper else nullcontext() as helper:
        book = bound(subjects, book_title) if has_book else None
        if book and helper:
            helper.begin(book)
        for name, content in _table_files(subjects, extensions, style):
            outputs.add(folder / name, content)
        if book:
            for kind, content in _book_files(book, extensions, style, helper):
                outputs.add(folder / f"{book_name}.{kind}", content)
    return outputs.paths, no_pdf


def missing_engine(style: Style) -> NoEngineError | None:
    try:
        engine_named(style.engine)
    except NoEngineError as error:
        return error
    return None


def _table_files(subjects: list[Subject], extensions: list[str], style: Style) -> Iterator[tuple[str, Iterable[bytes]]]:
    """The name and content of each table's files."""
    for subject, extension in product(subjects, extensions):
        name = f"{subject.sweep.spec.name}.{extension}"
        progress.announce(f"Writing {name}")
        yield name, FORMATS[extension].render(subject, style)


def _book_files(
    book: Document, extensions: list[str], style: Style, helper: PdfHelper | None
) -> list[tuple[str, Iterable[bytes]]]:
    """The extension and content of each of the book's files. The helper's PDF is waited for last."""
    contents = {"html": render_document(book, "html", style)} if "html" in extensions else {}
    if "pdf" in extensions:
        contents["pdf"] = helper.pdf(book) if helper else render_document(book, "pdf", style)
    return [(kind, contents[kind]) for kind in extensions if kind in contents]


def save_table(subject: Subject, path: Path, style: Style) -> None:
    with located(path):
        extension = format_named(path.suffix)
    with Outputs() as outputs:
        outputs.add(path, FORMATS[extension].render(subject, style))


def report_format(path: Path) -> str:
    with located(path):
        return format_named(path.suffix, DOCUMENT_FORMATS)


def save_document(document: Document, path: Path, style: Style) -> None:
    with Outputs() as outputs:
        outputs.add(path, render_document(document, report_format(path), style))


def _require_distinct(names: list[str]) -> None:
    folded = [name.casefold() for name in names]  # as Windows and macOS compare them
    for name in names:
        if folded.count(name.casefold()) > 1:
            raise InputError(f"two outputs would both be named '{name}'. Rename a spec file, or build them apart.")


def _require_bindable(title: str, extensions: list[str]) -> None:
    with located("--book"):
        require_title(title)
    if not set(extensions) & set(DOCUMENT_FORMATS):
        raise InputError("--book makes a PDF or HTML file. Add pdf or html to --format.")
