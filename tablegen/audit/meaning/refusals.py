"""What to say when a file cannot be checked."""

from tablegen.audit.meaning.blocks import Block, title_of
from tablegen.audit.meaning.identify import Trial, is_beyond_chance
from tablegen.audit.meaning.search import needs_of
from tablegen.audit.meaning.survey import Survey
from tablegen.audit.options import Options
from tablegen.audit.reading.cells import is_numeric
from tablegen.basics.decimals import plain_text
from tablegen.errors import InputError, listing, quoted, unknown

_MOST_LISTED = 12


def some_of(texts: list[str]) -> str:
    return listing(
        texts if len(texts) <= _MOST_LISTED else [*texts[:_MOST_LISTED], f"{len(texts) - _MOST_LISTED:,} more"]
    )


def describe_block(block: Block) -> str:
    first, last = block.rows[block.body[0]], block.rows[block.body[-1]]
    title = title_of(block)
    return (
        f"page {first.page}, " * bool(first.page)
        + f"lines {first.line} to {last.line}"
        + f" ({quoted(title)})" * bool(title)
    )


def _heads_seen(survey: Survey) -> list[str]:
    worded = [row for row in survey.parts.sheet.rows[:1000] if any(map(str.isalpha, "".join(row.cells)))]
    widest = max(worded, key=lambda row: sum(not is_numeric(text) for text in row.cells if text), default=None)
    return [" ".join(text.split())[:60] for text in (widest.cells if widest else []) if text][:_MOST_LISTED]


def require_flags_used(survey: Survey, options: Options) -> None:
    vocabulary, blocks = survey.vocabulary, survey.parts.blocks
    if idle := [head for head in vocabulary.mapping if head not in vocabulary.mapped_heads]:
        raise InputError(f"--map: {unknown('head', idle[0], _heads_seen(survey))}")
    width = max((block.width for block in blocks), default=0)
    if blocks and (beyond := [place for place in options.columns if place > width]):
        raise InputError(f"--column {beyond[0]}: the table has only {width} columns. `tablegen read` numbers them.")


def require_cut_rightly(survey: Survey) -> None:
    """Decimal commas, unquoted in a CSV file, give every row more cells than there are heads."""
    for block, scene in zip(survey.parts.blocks, survey.scenes, strict=False):
        heads = max((len(block.rows[index].cells) for index in scene.header.rows), default=0)
        rows = [block.rows[index] for index in block.body]
        is_overfull = heads > 1 and all(any(map(is_numeric, row.cells[heads:])) for row in rows)
        if survey.parts.sheet.separator == "," and is_overfull and not any(plan.fits for plan in survey.found):
            raise InputError(
                f"line {rows[0].line}: {quoted(','.join(rows[0].cells))} has more cells than there are heads, so it is "
                "ambiguous which is which. Put quotes round a figure with a comma in it, or head the extra column."
            )


def inputs_fitted(freed: Survey) -> dict[str, str]:
    """Inputs that nothing gives, with the values that fit beyond chance."""
    return {
        name: plain_text(source.key)  # type: ignore[arg-type]
        for plan in filter(is_beyond_chance, freed.found)
        for way in plan.ways.values()
        for name, source in way.sources.items()
        if source.where == "fitted" and len(freed.spec.axes.get(name, "")) != 1
    }


def nothing_to_compare(survey: Survey, freed: Survey) -> InputError:
    """`freed` is the same survey with leave to fit the inputs that nothing gives."""
    spec = survey.spec
    if not any(any(row.cells) for row in survey.parts.sheet.rows):
        return InputError("nothing could be compared, for the file is empty. Give a table with heads and figures.")
    fitted = inputs_fitted(freed)
    if missing := list(fitted) or _missing_inputs(survey):
        name = missing[0]
        known = f"{spec.name} has several values of it" if name in spec.axes else f"{spec.name} needs it"
        would_fit = " ".join(f"--set {name}={value}" for name, value in fitted.items())
        return InputError(
            f"no column gives {name}, and {known}. Give one value with --set {name}=VALUE, or name its column with "
            f"--column PLACE={name}." + f" The figures fit {would_fit}." * bool(fitted)
        )
    heads = _heads_seen(survey)
    found = f"Its heads seem to be {listing(map(quoted, heads))}" if heads else "It has no heads"
    return InputError(
        f"nothing could be compared: no column of figures fits a value of {spec.name} ({listing(spec.values, 'or')}), "
        f"or is headed as one. {found}. Say what the columns hold with --column PLACE=SYMBOL or --map HEAD=SYMBOL, "
        "or name no table, to have the method sought."
    )


def _missing_inputs(survey: Survey) -> list[str]:
    """Inputs that nothing gives, of values that heads name."""
    spec = survey.spec
    for scene in survey.scenes:
        heads = [scene.header.head(position) for position in scene.sample.columns]
        given = {head.name for head in heads} | {one.name for head in heads for one in head.labels}
        given |= {label.name for label in scene.header.titles}
        solver = spec.solver.given(name for name in spec.derived if name in given and name not in spec.values)
        for name in (head.name for head in heads if head.name and head.name in solver.steps_by_name):
            needs = needs_of(solver, name)
            if missing := [one for one in needs if one not in given and len(spec.axes.get(one, "")) != 1]:
                return missing
    return []


def nothing_fits(trials: list[Trial], has_figures: bool) -> InputError:
    if not has_figures:
        return InputError("no table of figures was found in it. `tablegen read` shows the cells as they are read.")
    nearest: dict[str, str] = {}
    for trial in trials:
        name, plan = trial.candidate.spec.name, trial.plan
        nearest.setdefault(name, f"{name} ({plan.total('close')} of {plan.total('count')} figures tried)")
    named = (
        f"The nearest candidates are {listing(list(nearest.values())[:3])}" if nearest else "No candidate comes near"
    )
    return InputError(
        f"no solver or ready table fits its figures better than chance would. {named}. Name one, as in `tablegen check "
        "12 FILE`, or write a spec for its formula."
    )
