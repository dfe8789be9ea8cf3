"""From NAME=VALUE to a spec. The command, Python's keywords, tables and the browser all come this way."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial

from tablegen.errors import InputError
from tablegen.spec.callouts import callouts_of, with_callouts_expanded
from tablegen.spec.catalogue import Target, open_either
from tablegen.spec.model import Spec

# Opens a spec that is ready to take the named inputs, which may choose among its solver's alternatives.
Opener = Callable[[Iterable[str]], Spec]


def open_member(target: Target, units: str | None, settings: Mapping[str, object]) -> Spec:
    """A table or a solver with these inputs. Its warnings are logged."""
    return with_settings(partial(open_either, target, units), settings)


def with_settings(opener: Opener, settings: Mapping[str, object]) -> Spec:
    return opener(with_callouts_expanded(settings, opener(()).solver)).with_settings(settings)


def with_valid_settings(opener: Opener, settings: Mapping[str, object]) -> tuple[Spec, dict[str, str]]:
    """As `with_settings`, for a form: the spec with each setting that is valid, and the fault of each that is not."""
    solver, faults = opener(()).solver, {}
    valid = {name: raw for name, raw in settings.items() if name not in callouts_of(solver)}
    for name in [name for name in settings if name not in valid]:
        try:
            with_callouts_expanded(valid | {name: settings[name]}, solver)
            valid[name] = settings[name]
        except InputError as error:
            faults[name] = str(error)
    spec = opener(with_callouts_expanded(valid, solver))
    for name, raw in valid.items():
        try:
            spec = spec.with_settings({name: raw}, warns=False)
        except InputError as error:
            faults[name] = str(error)
    return spec.with_settings({}), faults
