"""The farmer's questions that MENU groups the flows under, in the order shown."""

from flows.text import _

WASTE = _("Is my pump wasting fuel?")
PAYBACK = _("Will a change pay?")
COSTS = _("What should it cost?")
POWER = _("Which power, what size?")
MEASURING = _("How do I measure it?")

HEADINGS = (WASTE, PAYBACK, COSTS, POWER, MEASURING)
