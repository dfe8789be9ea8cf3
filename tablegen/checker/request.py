"""What a file is to be checked by. The command, Python and the browser all ask in this way."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from tablegen.basics import limits
from tablegen.checker.check import run_check
from tablegen.checker.options import Options
from tablegen.checker.outcome import Outcome
from tablegen.checker.trace import Trace
from tablegen.checker.unaided import check_unaided
from tablegen.compute.formula_table import NAME, Formulas, open_ended_keys
from tablegen.errors import InputError, listing
from tablegen.reading.rows import Sheet
from tablegen.spec.catalogue import Target, open_either, spec_of
from tablegen.spec.model import Spec


@dataclass(frozen=True)
class Request:
    """With no `spec`, the method is found from the figures, unless the check is `by_differences` or `infers`."""

    spec: Spec | None
    settings: Mapping[str, object]
    options: Options
    by_differences: bool = False
    infers: bool = False

    @classmethod
    def of(
        cls,
        target: Target | Spec | None,
        formulas: Formulas | None,
        differences: bool,
        settings: Mapping[str, object],
        options: Options,
        infers: bool = False,
    ) -> "Request":
        ways = {
            "a table or solver": target is not None,
            "--formula": bool(formulas),
            "--differences": differences,
            "--infer": infers,
        }
        if sum(map(bool, ways.values())) > 1:
            chosen = listing(way for way, is_chosen in ways.items() if is_chosen)
            raise InputError(f"{chosen} are different ways to check a file. Give only one.")
        if (differences or infers) and (
            settings or options != Options(description=options.description, decimal_mark=options.decimal_mark)
        ):
            flag = "--infer" if infers else "--differences"
            raise InputError(
                f"{flag} uses no formula of yours, so it has no inputs, units or tolerance. "
                "Keep only the options that say how to read the file."
            )
        if formulas:
            return cls(spec_of(NAME, open_ended_keys(formulas, options.units, settings)), settings, options)
        if target is None or isinstance(target, Spec):
            return cls(target, settings, options, differences, infers)
        return cls(open_either(target, options.units, settings), settings, options)

    @property
    def most_numbers(self) -> limits.Limit | None:
        """A limit that can be applied to a text before it is cut into cells."""
        return limits.DIFFERENCED_CELLS if self.by_differences or self.infers else None

    def run(self, sheets: Iterable[Sheet], source: str, trace: Trace | None = None) -> Outcome:
        if not (self.by_differences or self.infers):
            return run_check(sheets, source, self.spec, self.settings, self.options, trace)
        outcome = check_unaided(sheets, source, self.options, trace, self.infers)
        outcome.require_tested()
        return outcome
