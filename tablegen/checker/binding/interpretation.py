"""The best reading of a file against one spec: its cells, its structure, and a binding for each table."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from tablegen.basics.decimals import brief, plain_text
from tablegen.checker import weights
from tablegen.checker.binding.choices import Choices, Trust, solvers_for
from tablegen.checker.binding.model import Binding
from tablegen.checker.binding.naming import Flag, names_in
from tablegen.checker.binding.sample import Sample, decimal_marks
from tablegen.checker.binding.search import best_binding
from tablegen.checker.binding.vocabulary import Vocabulary, vocabularies
from tablegen.checker.options import Options, named_in
from tablegen.checker.structure.candidates import LayoutHints, structures
from tablegen.checker.structure.model import Structure, Table
from tablegen.errors import InputError
from tablegen.reading.cells import read_cell
from tablegen.reading.rows import Sheet
from tablegen.spec.model import Spec


@dataclass(eq=False)
class Reading:
    """`tried` has the best binding of each table, however poor. `flags` are those of the user's that found a field."""

    spec: Spec
    structure: Structure
    vocabulary: Vocabulary
    tried: list[Binding] = field(default_factory=list)
    flags: set[Flag] = field(default_factory=set)
    refusal: InputError | None = None

    @cached_property
    def bindings(self) -> list[Binding]:
        """Those that are to be judged. A table beside the best one must fit in its own right, or be named as it is."""
        sound = [one for one in self.tried if one.holdings and (one.is_stated or one.score >= _enough(one))]
        used = (one.field for binding in sound for one in binding.sources.values() if one.field)
        if self.structure.raised and not self.structure.raised <= {
            cell.index for field in used for cell in field.distinct
        }:
            return []
        best = max(sound, key=self._claim, default=None)

        def belongs(binding: Binding) -> bool:
            assert best
            is_stated = binding.is_stated and all(source.is_stated for source in binding.sources.values())
            is_a_part = is_stated or (binding.is_stated and _page(binding.table) == _page(best.table))
            if binding is best or (is_a_part and binding.table.number == best.table.number):
                return True
            if best.table.number not in ("", binding.table.number) and _page(binding.table) != _page(best.table):
                return False  # in a book, the best table draws in no other
            if not is_stated and any(best.units.get(name, size) != size for name, size in binding.units.items()):
                return False
            if self._has_our_number(best.table) and best.table.number != binding.table.number:
                return is_stated and binding.close >= weights.FIRM
            return binding.close >= weights.FIRM and (is_stated or binding.score >= weights.ENOUGH_FOR_A_PART)

        return list(filter(belongs, sound))

    def _has_our_number(self, table: Table) -> bool:
        """Whether its title gives the number that the spec's table has in the treatise."""
        return self.spec.source is not None and table.number.partition(",")[0] == str(self.spec.source.table)

    def _claim(self, binding: Binding) -> tuple[bool, bool, float]:
        """How good a claim a table has to be the one that is meant."""
        is_ours = binding.close >= weights.FIRM and self._has_our_number(binding.table)
        return is_ours, is_ours and all(source.is_stated for source in binding.sources.values()), binding.score

    @property
    def score(self) -> float:
        """Evidence grows as the root of the figures' count, so the scores of several tables add as squares."""
        scores = [one.score for one in self.bindings]
        total = sum(one**2 for one in scores if one > 0) ** 0.5 or max(scores, default=0)
        return total - self.structure.rarity * (1 + weights.LUCK_OF_THE_SAMPLE * abs(total))

    @property
    def merit(self) -> float:
        """A reading that flags or symbols state is believed however badly it fits, unless another fits very well."""
        is_believed = self.is_told and not self.structure.raised
        return max(self.score, -self.structure.rarity) + weights.TOLD if is_believed else self.score

    @property
    def is_told(self) -> bool:
        """Whether flags or symbols say what some value is, and where its inputs stand."""
        return any(one.is_stated and all(source.is_stated for source in one.sources.values()) for one in self.bindings)

    @property
    def is_whole(self) -> bool:
        return len(self.bindings) == len(self.tried) > 0 and all(binding.is_whole for binding in self.bindings)


def _page(table: Table) -> int:
    return table.figures[0].distinct[0].row.page


def _enough(binding: Binding) -> float:
    """Among many figures, a few will fit anything by chance."""
    every = sum(len(field.distinct) for field in binding.table.figures)
    return weights.ENOUGH_FOR_A_PART if binding.figures < weights.SMALL_PART * every else weights.ENOUGH


def structures_of(sheets: Iterable[Sheet], spec: Spec | None, options: Options) -> Iterator[Structure]:
    """Of each sheet of a workbook, or of each cut of a text."""
    hints = _layout_hints(spec, options) if spec else LayoutHints()
    seen: list[object] = []
    for sheet in sheets:
        if (cells := (sheet.name, [row.cells for row in sheet.rows])) not in seen:
            for structure in structures(sheet, hints):
                structure.rarity += weights.OTHER_CUT if seen and not sheet.name else 0
                yield structure
            seen.append(cells)


def _layout_hints(spec: Spec, options: Options) -> LayoutHints:
    inputs = {*spec.input_names, *spec.derived}
    header_lines = [
        line for line, target in options.lines.items() if any(name in inputs for name, _ in named_in(target))
    ]
    named_values = {
        text: plain_text(brief(axis[index] / spec.terms[name].unit.size))
        for name, axis in spec.axes.items()
        for index, text in enumerate(axis.names)
        if read_cell(text).kind != "figure" and text not in spec.terms
    }
    return LayoutHints(header_lines, _further_stubs(options, inputs), named_values)


def _further_stubs(options: Options, inputs: set[str]) -> list[int]:
    """Where flags give one input to several columns, the table is in panels, and each later column begins one."""
    columns = [(position, named_in(target)) for position, target in sorted(options.columns.items())]
    input_columns = [(position, names[0][0]) for position, names in columns if names and names[0][0] in inputs]
    return [position - 1 for position, name in input_columns[1:] if name == input_columns[0][1]]


def readings(candidates: Iterable[Structure], spec: Spec, options: Options, trust: Trust) -> list[Reading]:
    """The best of each sheet. One that answers to more of the user's flags is better, whatever its score."""
    best: dict[str, Reading] = {}
    words = vocabularies(spec)
    for structure in candidates:
        name = structure.sheet.name
        if name in best and best[name].is_whole and len(best[name].flags) == count_flags(options):
            continue
        rivals = [
            *([best[name]] if name in best else []),
            *(read(structure, spec, one, options, trust) for one in words),
        ]
        best[name] = max(rivals, key=lambda one: (len(one.flags), bool(one.bindings), one.merit))
        if not name and best[name].is_whole and len(best[name].flags) == count_flags(options):
            break
    return list(best.values())


def count_flags(options: Options) -> int:
    return len(options.columns) + len(options.lines) + len(options.mapping)


def read(structure: Structure, spec: Spec, vocabulary: Vocabulary, options: Options, trust: Trust) -> Reading:
    reading = Reading(spec, structure, vocabulary)
    for table in largest_tables(structure, weights.MOST_TABLES):
        names = names_in(table, spec, vocabulary, options, trust.obeys_heads)
        reading.flags |= names.flags
        try:
            bindings = [
                (best_binding(Choices(sample, spec, solver, names, trust)), weights.OTHER_DECIMAL_MARK * rank)
                for rank, sample in enumerate(samples_of(table, options))
                for solver in solvers_for(spec, sample, names)
            ]
        except InputError as error:  # a head states a unit that its quantity cannot have
            reading.refusal = reading.refusal or error
            continue
        reading.tried.append(max(bindings, key=lambda pair: pair[0].score - pair[1])[0])
    return reading


def largest_tables(structure: Structure, count: int) -> list[Table]:
    """In the order of the sheet."""
    largest = sorted(structure.tables, key=lambda table: -sum(len(one.distinct) for one in table.figures))[:count]
    return [table for table in structure.tables if table in largest and table.figures]


def samples_of(table: Table, options: Options) -> list[Sample]:
    return [Sample(table, mark) for mark in ([options.decimal_mark] if options.decimal_mark else decimal_marks(table))]
