"""What each fuel should deliver, and how fuels compare in price."""

from typing import NamedTuple

THERMS_PER_MCF = 10.2
CRITERIA_PUMP_EFFICIENCY = 0.75  # already inside every Nebraska figure


class Fuel(NamedTuple):
    """A fuel's constants, each per `unit`."""

    unit: str
    criteria_whp_hours: float  # Nebraska criteria (UNL, table 2)
    energy_hp_hours: float  # heat content (NRCS)
    standard_efficiency_pct: float  # overall efficiency of a good plant (NRCS)


# NRCS lists no ethanol or gasohol: they take UNL's heat content and the gasoline engine's standard.
FUELS = {
    "diesel": Fuel("gal", 12.5, 54.34, 20.1),
    "electricity": Fuel("kWh", 0.885, 1.34, 66.0),
    "natural_gas": Fuel("mcf", 61.7, 392.77, 17.0),
    "propane": Fuel("gal", 6.89, 35.96, 19.0),
    "gasoline": Fuel("gal", 8.66, 48.76, 17.7),
    "ethanol": Fuel("gal", 5.85, 33.2, 17.7),
    "gasohol": Fuel("gal", 8.31, 47.2, 17.7),
}


def fuel_for_work(fuel: str, whp_hours: float) -> float:
    """Gallons, kWh or mcf that a plant at the Nebraska criteria needs (L885, step 3).

    >>> round(fuel_for_work("natural_gas", whp_hours=71), 2)
    1.15
    """
    return whp_hours / FUELS[fuel].criteria_whp_hours


def break_even_price(fuel: str, price: float, other_fuel: str) -> float:
    """Price per unit at which `other_fuel` pumps as cheaply as `fuel` (MF-2360, table 2).

    >>> round(break_even_price("electricity", 0.08, "diesel"), 2)
    1.13
    """
    return price * FUELS[other_fuel].criteria_whp_hours / FUELS[fuel].criteria_whp_hours
