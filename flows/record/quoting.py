"""A repair's verdict in a supposed season, such as one with dearer fuel."""

from collections.abc import Mapping

from flows.fields import spans
from flows.record import plan, scenarios
from flows.record.conclusions import Record, figure
from flows.record.facts import SEASON
from flows.state import Answer, Measure, Result
from flows.text import Text, _, dollars


def verdict_if(record: Record, changes: Mapping[str, Answer], repair: Result) -> list[Text]:
    """Nothing where the changes are what the quote buys, or a guess leaves the waste open."""
    basis, source = record.basis, repair.answers.get("saving_from")
    if not (changes and basis and source and source.value == basis.flow) or record.reservations():
        return []
    if plan.levers(Measure(dict(changes))) - {"water"} or spans.is_wide(
        basis.spans.get("rating_pct")
    ):
        return []
    found = scenarios.work(record, basis, changes)
    saving = max(0, found.annual_cost * (1 - found.rating_pct / figure(basis, "attainable_pct")))
    if saving > figure(repair, "annual_repair_cost"):
        text = _("With {changes}, the {quote} repair saves up to {saving} a year, and pays.")
    else:
        text = _(
            "With {changes}, the {quote} repair saves at most {saving} a year, and does not pay."
        )
    shown = [SEASON.fields[key].show(each.value, basis.fuel) for key, each in changes.items()]
    quote = dollars(float(repair.answers["repair_cost"].value))
    return [text.fill(changes=shown, quote=quote, saving=dollars(saving))]
