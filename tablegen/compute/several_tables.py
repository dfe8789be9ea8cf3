"""Opening the tables of one build, among which the settings are shared out."""

from collections.abc import Mapping, Sequence

from tablegen.compute.design import Design
from tablegen.compute.formula_table import Formulas
from tablegen.compute.solver_table import open_as_table
from tablegen.errors import InputError, located, unknown
from tablegen.spec.callouts import callouts_of
from tablegen.spec.catalogue import Target, is_solver, open_solver, open_table, treatise_names
from tablegen.spec.model import Spec


def open_tables(
    targets: Sequence[Target],
    units: str | None,
    settings: Mapping[str, object],
    design: Design,
    formulas: Formulas | None,
) -> list[Spec]:
    """With none named, they are the treatise's. Among several, each setting goes to those that have the input."""
    targets = list(dict.fromkeys(targets if targets or formulas else treatise_names()))
    if formulas or len(targets) == 1:
        return [open_as_table(next(iter(targets), None), units, settings, design, formulas)]
    if design:
        raise InputError(
            "--values, --rows, --columns and --title are for one table. Name only one, or keep each as a spec."
        )
    blanks = [open_solver(str(target), units) if is_solver(target) else open_table(target, units) for target in targets]
    own_settings = [{key: raw for key, raw in settings.items() if _takes(blank, key)} for blank in blanks]
    inputs = dict.fromkeys(name for blank in blanks for name in blank.input_names)
    for name in settings:
        if not any(name in own for own in own_settings):
            raise InputError(f"--set: none of the tables has this input: {unknown('input', name, inputs)}")
    specs = []
    for target, blank, own in zip(targets, blanks, own_settings, strict=True):
        with located(blank.name):
            specs.append(open_as_table(target, units, own) if is_solver(target) else blank.with_settings(own))
    return specs


def _takes(spec: Spec, key: str) -> bool:
    others = spec.solver.possible_inputs if spec.is_bare_solver else spec.solver.optional
    return set(spec.by_name({key: ""})) <= {*spec.input_names, *others, *callouts_of(spec.solver)}
