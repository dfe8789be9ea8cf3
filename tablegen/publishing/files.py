"""Writing tables, books and errata sheets to files, whole or not at all."""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path

from tablegen.basics import progress
from tablegen.basics.output import Outputs
from tablegen.basics.richtext import one_line
from tablegen.compute.sweep import Sweep
from tablegen.errors import InputError, located, unknown
from tablegen.layout.book import own_book, treatise_book
from tablegen.layout.document import Document
from tablegen.publishing.helper import pdf_under_way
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
from tablegen.spec.catalogue import open_table, treatise_names
from tablegen.spec.model import Spec

_LONGEST_TITLE = 200


def build(
    targets: Sequence[str],
    settings: Mapping[str, object],
    formats: Sequence[str],
    folder: Path,
    style: Style,
    book_title: str | None,
) -> tuple[list[Path], NoEngineError | None]:
    """The files written, and the reason if PDF had to be left out of them."""
    extensions = list(dict.fromkeys(map(format_named, formats)))
    specs = _with_settings([open_table(target) for target in dict.fromkeys(targets or treatise_names())], settings)
    subjects = [Subject(Sweep(spec)) for spec in specs]
    book_name = "book" if book_title is not None else None if targets else "treatise"
    _require_distinct([*(spec.name for spec in specs), *filter(None, [book_name])])
    if book_title is not None:
        _require_bindable(book_title, extensions)
    for subject in subjects:
        require_within_limits(subject.sweep, extensions)

    no_pdf = None
    if "pdf" in extensions:
        try:
            engine_named(style.engine)
        except NoEngineError as error:
            no_pdf = error
            extensions.remove("pdf")

    kinds = [kind for kind in extensions if kind in DOCUMENT_FORMATS]
    book = _book(subjects, book_title) if book_name and kinds else None
    with Outputs() as outputs, ExitStack() as helpers:
        is_long = "pdf" in kinds and len(subjects) > 2
        book_pdf = helpers.enter_context(pdf_under_way(book, style)) if book and is_long else None
        for subject in subjects:
            for extension in extensions:
                name = f"{subject.sweep.spec.name}.{extension}"
                progress.announce(f"Writing {name}")
                outputs.add(folder / name, FORMATS[extension].render(subject, style))
        if book:
            for kind in kinds:
                content = book_pdf() if book_pdf and kind == "pdf" else render_document(book, kind, style)
                outputs.add(folder / f"{book_name}.{kind}", content)
    return outputs.paths, no_pdf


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


def _with_settings(specs: list[Spec], settings: Mapping[str, object]) -> list[Spec]:
    """Among several tables, each setting goes to those that have the input."""
    if len(specs) == 1:
        return [specs[0].with_settings(settings)]

    def own(spec: Spec) -> dict[str, object]:
        return {key: raw for key, raw in settings.items() if set(spec.by_name({key: raw})) <= set(spec.input_names)}

    inputs = dict.fromkeys(name for spec in specs for name in spec.input_names)
    for name in settings:
        if not any(name in own(spec) for spec in specs):
            raise InputError(f"--set: none of the tables has this input: {unknown('input', name, inputs)}")
    changed = []
    for spec in specs:
        with located(spec.name):
            changed.append(spec.with_settings(own(spec)))
    return changed


def _require_distinct(names: list[str]) -> None:
    folded = [name.casefold() for name in names]  # as Windows and macOS compare them
    for name in names:
        if folded.count(name.casefold()) > 1:
            raise InputError(f"two outputs would both be named '{name}'. Rename a spec file, or build them apart.")


def _require_bindable(title: str, extensions: list[str]) -> None:
    if not 0 < len(title.strip()) <= _LONGEST_TITLE:
        raise InputError(f"--book needs a title of 1 to {_LONGEST_TITLE} characters, as in --book 'Floor Tables'.")
    if not set(extensions) & set(DOCUMENT_FORMATS):
        raise InputError("--book makes a PDF or HTML file. Add pdf or html to --format.")


def _book(subjects: list[Subject], title: str | None) -> Document:
    specs = [subject.sweep.spec for subject in subjects]
    sections = [subject.section for subject in subjects]
    if title is not None:
        return own_book(one_line(title), specs, sections)
    from tablegen.checker.reporting.published import check_published, published_article

    return treatise_book(specs, sections, published_article(check_published()))
