"""The fields that say how a table is to be checked, which the first page and the workbench share."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from tablegen.checker.options import options_for
from tablegen.checker.request import Request
from tablegen.edition.checking import spec_for
from tablegen.edition.schema import CheckKeys
from tablegen.edition.store import Store
from tablegen.errors import InputError
from tablegen.spec.settings import pairs

BY_DIFFERENCES = "by differences"
LEFT_OUT = "-"


class FieldError(InputError):
    """Bad input, with the name of the field at which to show it."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


@contextmanager
def blaming(field: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise FieldError(getattr(error, "field", field), str(error)) from None


def method_in(form: Mapping[str, str], store: Store) -> tuple[CheckKeys, Request]:
    """The method as an edition saves it, and as the checker is asked for it. `store` has any spec of the user's."""
    against, units, tolerance = (form.get(name, "").strip() for name in ("against", "units", "tolerance"))
    with blaming("set"):
        settings = pairs(_parts(form.get("set", "")))
    with blaming("tolerance"):
        options = options_for(
            columns=_labels(form, "column-"),
            lines=_labels(form, "line-"),
            tolerance=tolerance or None,
            decimal=form.get("decimal") or None,
            units=units or None,
        )
    formulas = _parts(form.get("formula", ""))
    keys = CheckKeys(
        against=against.removeprefix(BY_DIFFERENCES),
        formulas=formulas,
        differences=against == BY_DIFFERENCES,
        set=settings,
        units=units,
        tolerance=tolerance,
        confirmed=bool(against or formulas),
    )
    with blaming("against"):
        spec = spec_for(keys, store)
    with blaming("formula"):
        request = Request.of(spec, formulas, keys.differences, settings, options)
    with blaming("set"):
        if request.spec:
            request.spec.with_settings(settings)
    return keys, request


def fields_of(keys: CheckKeys) -> dict[str, str]:
    """The fields that `method_in` would read these keys from."""
    return {
        "against": BY_DIFFERENCES if keys.differences else keys.against,
        "formula": "; ".join(keys.formulas),
        "set": "; ".join(f"{name}={text}" for name, text in keys.set.items()),
        "units": keys.units,
        "tolerance": keys.tolerance,
    }


def _parts(text: str) -> list[str]:
    return [part.strip() for part in text.split(";") if part.strip()]


def _labels(form: Mapping[str, str], prefix: str) -> dict[str, str]:
    chosen = {key.removeprefix(prefix): name for key, name in form.items() if key.startswith(prefix)}
    return {place: "" if name == LEFT_OUT else name for place, name in chosen.items() if name}
