"""One file for each flow. A module here that defines `FLOW` is in the bot."""

from importlib import import_module
from pkgutil import iter_modules

from flows.definition import Flow

_found: list[Flow] = [import_module(f"{__name__}.{m.name}").FLOW for m in iter_modules(__path__)]

FRONT_DOOR = "check"
ALL = tuple(sorted(_found, key=lambda flow: flow.name != FRONT_DOOR))
FLOWS = {flow.name: flow for flow in ALL}
