"""An interpretation of a sheet against one spec: a structure, and a binding for each of its tables."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from tablegen.checker.binding.choices import Choices, Trust, solvers_for
from tablegen.checker.binding.model import Binding
from tablegen.checker.binding.naming import FieldNames, Flag, names_in
from tablegen.checker.binding.sample import samples_of
from tablegen.checker.binding.search import best_binding
from tablegen.checker.binding.thresholds import FIRM_SHARE, MIN_SCORE
from tablegen.checker.binding.vocabulary import Vocabulary, vocabularies
from tablegen.checker.describing.roles import Described
from tablegen.checker.options import Options
from tablegen.checker.structure.model import Field, Structure, Table
from tablegen.errors import InputError, listing
from tablegen.spec.model import Spec

# Each layout samples other figures, so its score varies by luck. An unusual layout loses this share of its score for
# each bit of its penalty, so that luck cannot make it win.
UNUSUAL_LAYOUT_PENALTY = 0.015
MARGIN_TO_OVERRIDE_HEADERS = 20.0  # Bits. A guess must be a million times likelier than what the file states.

_MIN_SCORE_FOR_A_PART = 12.0  # Among many tables or many figures, a few will fit anything by chance.
_SMALL_PART = 0.25  # A binding of less than this share of a table's figures is only a part.
_COST_OF_OTHER_DECIMAL_MARK = 0.5  # This only settles ties.
_MAX_TABLES = 40  # Only the largest are searched, so that a whole book is still checked in reasonable time.


@dataclass(eq=False)
class Interpretation:
    """`tried` has the best binding of each table, however poor. `flags` are those of the user's that found a field.

    `refusal` is the error from a header that states an impossible unit, if there is one.
    """

    spec: Spec
    structure: Structure
    vocabulary: Vocabulary
    tried: list[Binding] = field(default_factory=list)
    flags: set[Flag] = field(default_factory=set)
    refusal: InputError | None = None

    @cached_property
    def bindings(self) -> list[Binding]:
        """The bindings that are to be judged: the best one, and those of the tables that belong with it."""
        sound = list(filter(_is_sound, self.tried))
        input_rows = {cell.index for binding in sound for field in _printed_inputs(binding) for cell in field.distinct}
        if not sound or not self.structure.promoted_rows <= input_rows:
            return []
        best = max(sound, key=self._claim)
        return [binding for binding in sound if binding is best or self._belongs_with(binding, best)]

    @property
    def score(self) -> float:
        """Evidence grows as the root of the count of figures, so the scores of several tables add as squares."""
        scores = [binding.score for binding in self.bindings]
        total = sum(score**2 for score in scores if score > 0) ** 0.5 or max(scores, default=0)
        return total - self.structure.penalty * (1 + UNUSUAL_LAYOUT_PENALTY * abs(total))

    @property
    def merit(self) -> float:
        """What flags or symbols state is believed however badly it fits, unless something else fits very well."""
        is_believed = self.is_fully_labelled and not self.structure.promoted_rows
        return max(self.score, -self.structure.penalty) + MARGIN_TO_OVERRIDE_HEADERS if is_believed else self.score

    @property
    def rank(self) -> tuple[int, bool, bool, float]:
        """The greatest rank wins. Using more of the user's flags outweighs any merit, and so does the right title."""
        return len(self.flags), bool(self.bindings), self.has_our_table, self.merit

    @property
    def has_our_table(self) -> bool:
        """Whether a table on a page bears the number of the spec's own, and nearly all of it fits."""
        ours = (binding for binding in self.tried if _page(binding.table) and self.has_our_number(binding.table))
        return any(binding.is_complete for binding in ours)

    @property
    def is_fully_labelled(self) -> bool:
        return any(binding.is_fully_labelled for binding in self.bindings)

    @property
    def is_complete(self) -> bool:
        return len(self.bindings) == len(self.tried) > 0 and all(binding.is_complete for binding in self.bindings)

    def described(self) -> Described:
        """The description that this interpretation has chosen."""
        fits = (item for binding in self.bindings for item in binding.assignments.items())
        rough = dict.fromkeys(assignment.name for assignment, fit in fits if fit.is_rough and not assignment.is_stated)
        notes = [f"The fit of {listing(rough)} is rough: the figures come near, but few agree."] if rough else []
        tables = [binding.described() for binding in self.bindings]
        return Described(self.structure, tables, self.spec, self.vocabulary, notes)

    def _claim(self, binding: Binding) -> tuple[bool, bool, float]:
        """How good a claim a table has to be the one that the user means."""
        is_ours = binding.passing_share >= FIRM_SHARE and self.has_our_number(binding.table)
        return is_ours, is_ours and binding.has_only_stated_inputs, binding.score

    def has_our_number(self, table: Table) -> bool:
        """Whether its title gives the number that the spec's table has in the treatise, and no other part of it."""
        if (source := self.spec.source) is None:
            return False
        number, _, part = table.number.lower().partition(", part ")
        is_another_part = bool(source.part) and part.isdigit() and part != str(source.part)
        return number == str(source.table) and not is_another_part

    def _belongs_with(self, binding: Binding, best: Binding) -> bool:
        """A further table must fit in its own right, unless it is a named part of the best one, on the same page.

        On another page a name is not enough, since the scale of a chart stands under the name of its curve.
        """
        has_same_number = binding.table.number == best.table.number
        is_on_same_page = _page(binding.table) == _page(best.table)
        if has_same_number and is_on_same_page and binding.has_stated_value:
            return True
        is_elsewhere_in_a_book = bool(best.table.number) and not has_same_number and not is_on_same_page
        if is_elsewhere_in_a_book or binding.passing_share < FIRM_SHARE:
            return False
        if binding.is_fully_labelled:
            return True
        has_other_units = any(best.unit_sizes.get(name, size) != size for name, size in binding.unit_sizes.items())
        is_another_of_the_treatise = self.has_our_number(best.table) and not has_same_number
        return not has_other_units and not is_another_of_the_treatise and binding.score >= _MIN_SCORE_FOR_A_PART


def _printed_inputs(binding: Binding) -> list[Field]:
    return [column for field in binding.input_fields for column in field.columns]


def _is_sound(binding: Binding) -> bool:
    is_a_small_part = binding.figure_count < _SMALL_PART * _figure_count(binding.table)
    score_needed = _MIN_SCORE_FOR_A_PART if is_a_small_part else MIN_SCORE
    return bool(binding.assignments) and (binding.has_stated_value or binding.score >= score_needed)


def _page(table: Table) -> int:
    return table.figures[0].distinct[0].row.page


def _figure_count(table: Table) -> int:
    return sum(len(field.distinct) for field in table.figures)


def largest_tables(structure: Structure, count: int) -> list[Table]:
    """The tables with the most figures, in the order of the sheet."""
    largest = sorted(structure.tables, key=_figure_count, reverse=True)[:count]
    return [table for table in structure.tables if table in largest and table.figures]


def interpretations(
    candidates: Iterable[Structure], spec: Spec, options: Options, trust: Trust
) -> list[list[Interpretation]]:
    """For each sheet, every interpretation that was tried, with the best first. None is tried after a perfect one."""
    by_sheet: dict[str, list[Interpretation]] = {}
    flag_count = len(options.columns) + len(options.lines) + len(options.mapping)
    spec_vocabularies = vocabularies(spec)

    def is_settled(tried: list[Interpretation]) -> bool:
        is_whole = bool(tried) and (tried[0].is_complete or (tried[0].has_our_table and bool(tried[0].bindings)))
        return is_whole and len(tried[0].flags) == flag_count

    for structure in candidates:
        tried = by_sheet.setdefault(structure.sheet.name, [])
        if not is_settled(tried):
            tried += [interpretation_of(structure, spec, words, options, trust) for words in spec_vocabularies]
            tried.sort(key=lambda interpretation: interpretation.rank, reverse=True)
        is_only_sheet = not structure.sheet.name
        if is_only_sheet and is_settled(tried):
            break
    return list(by_sheet.values())


def interpretation_of(
    structure: Structure, spec: Spec, vocabulary: Vocabulary, options: Options, trust: Trust
) -> Interpretation:
    interpretation = Interpretation(spec, structure, vocabulary)
    tables = largest_tables(structure, _MAX_TABLES)
    our_pages = {_page(table) for table in tables if interpretation.has_our_number(table)}
    for table in sorted(tables, key=lambda table: _page(table) not in our_pages):
        if _page(table) not in our_pages and interpretation.has_our_table:
            break  # The rest of a book could not belong with it.
        names = names_in(table, spec, vocabulary, options, trust.obeys_headers)
        interpretation.flags |= names.flags
        try:
            interpretation.tried.append(_best_for_table(table, spec, names, options, trust))
        except InputError as error:
            interpretation.refusal = interpretation.refusal or error
    return interpretation


def _best_for_table(table: Table, spec: Spec, names: FieldNames, options: Options, trust: Trust) -> Binding:
    """The best binding under either decimal mark, and with any choice of the spec's derived inputs."""
    bindings = [
        (best_binding(Choices(sample, spec, solver, names, trust)), _COST_OF_OTHER_DECIMAL_MARK * rank)
        for rank, sample in enumerate(samples_of(table, options))
        for solver in solvers_for(spec, sample, names)
    ]
    return max(bindings, key=lambda with_cost: with_cost[0].score - with_cost[1])[0]
