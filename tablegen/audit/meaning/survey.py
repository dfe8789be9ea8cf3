"""A plan for each block of a sheet that belongs to the table."""

import re
from dataclasses import dataclass, field, replace

from tablegen.audit.meaning.blocks import Block, blocks_in, numbered_title
from tablegen.audit.meaning.header import Header, read_header
from tablegen.audit.meaning.leftovers import claim_leftovers, fits_if_freed
from tablegen.audit.meaning.plan import Plan, best_plan, carried_over, solvers_for
from tablegen.audit.meaning.sample import DecimalMarks, Sample
from tablegen.audit.meaning.sources import Scene, Trust
from tablegen.audit.meaning.vocabulary import Vocabulary
from tablegen.audit.reading.rows import Sheet
from tablegen.basics import limits
from tablegen.errors import InputError
from tablegen.spec.model import Spec

FEWEST_ROWS_OF_A_TABLE = 3

_MOST_SEARCHED = 200  # blocks that fit nothing, before the rest are only tried against the plans in hand
_LEAST_SHARE, _POORER = 0.3, 0.15
_TABLE_NUMBER = re.compile(r"\W*\w+\W*\w*(?:, PART \w+)?")


class Parts:
    """A sheet's blocks and their samples, which are the same whatever it is checked against.

    `tables` has, for each block, the number of the table that it stands under, such as 'TABLE 11'.
    """

    def __init__(self, sheet: Sheet, decimal_mark: str | None, is_turned: bool = False) -> None:
        self.sheet, self.is_turned = sheet, is_turned
        self.blocks = blocks_in(sheet.rows)
        limits.COLUMNS.enforce(max((block.width for block in self.blocks), default=0) // 2)
        self.marks = DecimalMarks(self.blocks, sheet.separator, decimal_mark)
        titles = (_TABLE_NUMBER.match(numbered_title(block).upper()) for block in self.blocks)
        self.tables: list[str] = []
        for found in titles:
            self.tables.append(found[0] if found else "".join(self.tables[-1:]))
        self.samples = [Sample(block, self.marks) for block in self.blocks]


@dataclass
class Survey:
    """`plans` has one for each block, or None for a block that is no part of the table."""

    parts: Parts
    spec: Spec
    vocabulary: Vocabulary
    scenes: list[Scene]
    plans: list[Plan | None] = field(default_factory=list)

    @property
    def found(self) -> list[Plan]:
        return [plan for plan in self.plans if plan]

    @property
    def bits(self) -> float:
        return sum(max(way.bits, 0) - way.cost for plan in self.found for way in plan.ways.values())

    @property
    def largest(self) -> Plan | None:
        return max(self.found, key=lambda plan: plan.total("count"), default=None)

    @property
    def unused(self) -> int:
        """Columns of figures that no head names and no plan uses."""
        return sum(
            at not in plan.ways and at not in plan.inputs and not plan.scene.header.head(at).name
            for plan in self.found
            for at in plan.scene.sample.columns
        )

    def total(self, what: str) -> int:
        return sum(plan.total(what) for plan in self.found)


def scenes_of(parts: Parts, spec: Spec, vocabulary: Vocabulary, trust: Trust) -> list[Scene]:
    headers: list[Header] = []
    for block, table, before in zip(parts.blocks, parts.tables, ["", *parts.tables], strict=False):
        is_same_table = headers and before in (table, "")
        headers.append(read_header(block, vocabulary, headers[-1] if is_same_table else None))
    # --set outranks a title, but not a run of captions that give the input several values.
    titled = {(label.name, label.text) for header in headers for label in header.titles}
    steady = frozenset(name for name in trust.set_inputs if sum(named == name for named, _ in titled) < 2)
    trust = replace(trust, set_inputs=steady)
    return [Scene(spec, *pair, parts.marks, trust) for pair in zip(parts.samples, headers, strict=True)]


def surveyed(parts: Parts, spec: Spec, vocabulary: Vocabulary, trust: Trust) -> Survey:
    survey = Survey(parts, spec, vocabulary, scenes_of(parts, spec, vocabulary, trust))
    last: Plan | None = None
    failures = 0
    refusals: dict[str, InputError] = {}
    for block, scene, title in zip(parts.blocks, survey.scenes, parts.tables, strict=True):
        try:
            plan = _planned(block, scene, last, may_search=failures < _MOST_SEARCHED)
        except InputError as error:
            if len(set(parts.tables) - {""}) < 2:
                raise
            plan, refusals[title] = None, refusals.get(title, error)
        survey.plans.append(plan)
        last, failures = plan or last, failures + (not plan)
    found = [(index, plan) for index, plan in enumerate(survey.plans) if plan]
    for index, plan in enumerate(survey.plans):
        if found and not plan and parts.tables[index] not in refusals:
            nearest = min(found, key=lambda pair: abs(pair[0] - index + 0.1))
            survey.plans[index] = _unfitted(survey, index, *nearest)
    _drop_strays(survey)
    _drop_other_tables(survey)
    # What is wrong with another numbered table is no concern of ours, so long as ours has been found.
    kept = {title for title, plan in zip(parts.tables, survey.plans, strict=True) if plan}
    for title, refusal in refusals.items():
        if title in kept or 2 * survey.total("near") <= survey.total("count"):
            raise refusal
    return survey


def _drop_strays(survey: Survey) -> None:
    """A line or two on another page, such as a chart's scale, may stand under our symbols and be no table at all."""
    rows = [block.rows[block.body[0]] for block in survey.parts.blocks]
    sound = [(row.page, plan) for row, plan in zip(rows, survey.plans, strict=True) if plan and plan.fits]
    for index, plan in enumerate(survey.plans):
        is_short = len(survey.parts.blocks[index].body) < FEWEST_ROWS_OF_A_TABLE
        if sound and plan and is_short and not plan.total("near"):
            is_akin = (page == rows[index].page or _is_laid_out_like(plan, one) for page, one in sound)
            survey.plans[index] = plan if any(is_akin) else None


def _is_laid_out_like(plan: Plan, other: Plan) -> bool:
    ours, theirs = ({at: name for at, (name, _) in one.inputs.items()} for one in (plan, other))
    return ours == theirs or all(at in other.ways and other.ways[at].name == way.name for at, way in plan.ways.items())


def _drop_other_tables(survey: Survey) -> None:
    """Of several numbered tables, another may share symbols with ours, or obey one of its formulas by the way."""
    tables: dict[str, Survey] = {}
    for title, plan in zip(survey.parts.tables, survey.plans, strict=True):
        if plan:
            tables.setdefault(title, replace(survey, plans=[])).plans.append(plan)

    def share(table: Survey, what: str) -> float:
        return table.total(what) / max(table.total("count"), 1)

    def unused(table: Survey) -> float:
        return sum(len(plan.scene.sample.columns) - len(plan.ways) - len(plan.inputs) for plan in table.found) / len(
            table.found
        )

    def values(table: Survey) -> set[str]:
        return {way.name for plan in table.found for way in plan.ways.values() if not way.lost}

    source = survey.spec.source
    namesake = tables.get(f"TABLE {source.table}" + f", PART {source.part}" * bool(source.part)) if source else None
    best = max(tables.values(), key=lambda table: (round(share(table, "close"), 1), -unused(table)), default=survey)
    if namesake and share(namesake, "near") > 0.5:
        best = namesake
    for index, title in enumerate(survey.parts.tables):
        table = tables.get(title, best)
        if table is not best and share(best, "near") > 0.5 and table.total("count"):
            is_poorer = share(table, "close") < share(best, "close") - _POORER or unused(table) > unused(best) + 1
            is_unlike = best is namesake and values(table) != values(best)
            if share(table, "near") < _LEAST_SHARE or (is_poorer and unused(table) > unused(best)) or is_unlike:
                survey.plans[index] = None


def _planned(block: Block, scene: Scene, last: Plan | None, may_search: bool) -> Plan | None:
    carried = carried_over(last, scene) if last else None
    texts = [[head.text for head in one.header.heads] for one in (scene, last.scene if last else scene)]
    has_new_heads = bool(scene.header.rows) and texts[0] != texts[1]
    if carried and carried.fits and not has_new_heads:
        return _completed(carried, block)
    plan = best_plan(scene) if may_search else None
    if carried and carried.fits and (not plan or carried.total("near") >= plan.total("near")):
        plan = carried
    if plan and last and not plan.fits and _has_lost_its_caption(plan, last):
        return None
    if not plan and not carried:  # there may still be a named column in which no figure can be read
        plan = Plan(scene, solvers_for(scene)[0])
    return _completed(plan, block) if plan else None


def _has_lost_its_caption(plan: Plan, last: Plan) -> bool:
    """Whether an input that the last caption set has changed, though no caption can be read to say so."""
    labels = [one.label for way in plan.ways.values() for one in way.sources.values() if one.where == "title"]
    is_inherited = any(label and label.is_reached for label in labels)
    return is_inherited and any(fits_if_freed(last, plan.scene, way, at) for at, way in list(last.ways.items())[:2])


def _completed(plan: Plan, block: Block) -> Plan | None:
    across = sum(bool(head.labels) for head in plan.scene.header.heads)
    limits.PRINTED_FIGURES.enforce(len(block.body) * max(len(plan.ways), across))
    claim_leftovers(plan, block.width)
    return plan if plan.ways else None


def _unfitted(survey: Survey, index: int, near_index: int, near: Plan) -> Plan | None:
    """A block that fits nothing is more of the table all the same, unless it shows itself to be another."""
    block, scene = survey.parts.blocks[index], survey.scenes[index]
    carried = carried_over(near, scene)
    if carried.fits:
        return _completed(carried, block)
    ways = [way for way in near.ways.values() if not way.lost]
    if any(fits_if_freed(near, scene, w, w.position) for w in ways[:2]):
        why = "The heads or the caption above it cannot be read, so its inputs are unknown."
        stub = max((at for at in near.inputs if at < ways[0].position), default=-1)
        lost = {at: replace(ways[0], position=at, lost=why) for at in scene.sample.columns if at > stub}
        return replace(carried, ways=lost)
    is_apart = abs(index - near_index) > 1 or survey.parts.tables[index] != survey.parts.tables[near_index]
    has_heads = bool(survey.scenes[max(index, near_index)].header.rows)
    is_alike = set(scene.sample.columns) <= set(near.scene.sample.columns) and len(scene.sample.columns) > 1
    if is_apart or not is_alike or (has_heads and (len(block.body) >= FEWEST_ROWS_OF_A_TABLE or index < near_index)):
        return None
    return carried
