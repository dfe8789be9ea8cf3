"""Tables bound as a book. The command, Python and the browser all make it here."""

from collections.abc import Sequence
from functools import cache

from tablegen.basics import progress
from tablegen.basics.richtext import one_line
from tablegen.errors import InputError
from tablegen.layout.book import own_book, treatise_book
from tablegen.layout.document import Article, Document
from tablegen.render.formats import Subject

_LONGEST_TITLE = 200


def require_title(title: str | None) -> None:
    if title is not None and not 0 < len(str(title).strip()) <= _LONGEST_TITLE:
        raise InputError(f"a book needs a title of 1 to {_LONGEST_TITLE} characters, such as 'Floor Tables'.")


def bound(subjects: Sequence[Subject], title: str | None) -> Document:
    """With no title it is the treatise's book, which has appendices."""
    specs, sections = [subject.sweep.page.spec for subject in subjects], []
    for done, subject in enumerate(subjects):
        progress.count(f"Laying out table {done + 1} of {len(subjects)}", done, len(subjects))
        sections.append(subject.section)
    progress.count("", 0, 1)
    if title is not None:
        return own_book(one_line(str(title)), specs, sections)
    return treatise_book(specs, sections, _published_figures())


@cache
def _published_figures() -> Article:
    """This appendix is the same in every book, and takes seconds to work out."""
    from tablegen.checker.reporting.published import check_published, published_article

    return published_article(check_published())
