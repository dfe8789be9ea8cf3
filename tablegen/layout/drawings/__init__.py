"""Line drawings of the members, after the manner of the treatise's Figs. 238 to 245, to the solver's own results."""

from tablegen.layout import wording
from tablegen.layout.document import Drawing
from tablegen.layout.drawings import beam, chimney, eccentric, flat_slab
from tablegen.layout.drawings.member import Member
from tablegen.spec import phrases
from tablegen.spec.model import Spec

_DRAWN = {
    "eccentric": eccentric.drawn,
    "beam": beam.drawn,
    "parabola": beam.drawn,
    "chimney": chimney.drawn,
    "flat-slab": flat_slab.drawn,
}


def drawing_of(spec: Spec) -> Drawing | None:
    """At a spec's one point. None if its solver has no member, or has no sensible value there to draw by."""
    if spec.solver.member not in _DRAWN or not (drawn := _DRAWN[spec.solver.member](member := Member(spec))):
        return None
    sketch, by = drawn
    shaping = [
        quantity.name
        for quantity in spec.solver.leading_to(filter(member.has, by)).inputs
        if not quantity.may_be_absent or member.value(quantity.name)
    ]
    caption = spec.language.prose(
        phrases.TO_SCALE, inputs=wording.settings(spec, dict.fromkeys(wording.printed_inputs(spec, shaping), 0))
    )
    return Drawing(sketch, caption if shaping else ())


def drawing_for_table(spec: Spec) -> Drawing | None:
    """At the point of the worked example, or else in the middle of the table."""
    return drawing_of(spec.at(spec.positions_near(spec.example.at if spec.example else spec.chart_at)))
