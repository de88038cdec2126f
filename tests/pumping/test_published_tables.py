"""The publications' lookup tables, reproduced by formula. The CSV files hold their figures."""

import csv
from pathlib import Path

import pytest
from pytest import approx

from pumping import finance, fuels, hydraulics, meters, ownership, rating, sizing


def table(name):
    return list(csv.DictReader((Path(__file__).parent / f"{name}.csv").read_text().splitlines()))


def as_printed(text, rel):
    """Within `rel`, plus the rounding of the last printed digit."""
    return approx(float(text), abs=float(text) * rel + 0.5 * 10 ** -len(text.partition(".")[2]))


def test_unl_fuel_per_acre_inch_for_five_fuels():
    rows = table("unl_fuel_per_acre_inch")
    assert len(rows) == 65
    for row in rows:
        for psi in range(10, 90, 10):
            head = hydraulics.total_head_ft(float(row["lift_ft"]), psi)
            assert rating.fuel_per_acre_inch(row["fuel"], head) == as_printed(row[str(psi)], 0.004)


def test_unl_volume_per_hour():
    for row in table("unl_volume_per_hour"):
        pumped = hydraulics.pumped_acre_inches(float(row["gpm"]), 1)
        assert pumped == as_printed(row["acre_inches"], 0.006)


def test_unl_present_worth():
    for row in table("unl_present_worth"):
        years = float(row.pop("years"))
        for pct, printed in row.items():
            assert finance.present_worth_factor(years, float(pct)) == as_printed(printed, 0)


def test_unl_multiplier_for_a_rating():
    for pct, printed in {100: 1, 90: 1.11, 80: 1.25, 70: 1.43, 50: 2, 30: 3.33}.items():
        at_rating = rating.fuel_per_acre_inch("diesel", 200, pct)
        assert at_rating / rating.fuel_per_acre_inch("diesel", 200) == approx(printed, abs=0.005)


def test_nrcs_gas_pressure_correction():
    rows = table("nrcs_gas_pressure")
    assert len(rows) == 132
    for row in rows:
        multiplier = meters.gas_pressure_multiplier(float(row["psi"]))
        assert multiplier == approx(float(row["multiplier"]), abs=0.001)


# None stands where both K-State tables misprint, or only the misprinted one has the row.
CAPITAL_RECOVERY = {
    2: (0.5378, 0.5531, None, 0.5917, 0.6151),
    3: (0.3672, 0.3811, 0.4021, 0.4163, 0.4380),
    4: (0.2820, None, 0.3155, 0.3292, 0.3503),
    5: (0.2310, 0.2439, 0.2638, 0.2774, 0.2983),
    7: (0.1728, 0.1856, 0.2054, 0.2191, 0.2404),
    10: (0.1295, None, 0.1627, 0.1770, 0.1993),
    15: (0.0963, 0.1098, 0.1315, 0.1468, 0.1710),
}


def test_k_state_capital_recovery():
    for years, row in CAPITAL_RECOVERY.items():
        for pct, printed in zip((5, 7, 10, 12, 15), row, strict=True):
            if printed:
                assert finance.capital_recovery_factor(years, pct) == approx(printed, abs=5e-5)


@pytest.mark.parametrize(("years", "pct"), [(2, 10), (4, 7), (10, 7), (6, 0), (30, 0.001)])
def test_the_payment_pays_off_the_loan(years, pct):
    balance = 1000
    for _ in range(years):
        balance = balance * (1 + pct / 100) - finance.annual_payment(1000, years, pct)
    assert balance == approx(0, abs=1e-6)


def test_fuel_multipliers():
    order = ("electricity", "natural_gas", "diesel", "propane")
    mf_2360 = (
        ("1", "0.0143", "0.071", "0.128"),
        ("69.72", "1", "4.94", "8.96"),
        ("14.12", "0.203", "1", "1.81"),
        ("7.79", "0.112", "0.551", "1"),
    )
    for other, row in zip(order, mf_2360, strict=True):
        for fuel, printed in zip(order, row, strict=True):
            assert fuels.break_even_price(fuel, 1, other) == as_printed(printed, 0.0001)
    unl = {"electricity": "14.12", "propane": "1.814", "gasoline": "1.443", "natural_gas": "0.2026"}
    for fuel, printed in unl.items():
        assert fuels.break_even_price(fuel, 1, "diesel") == as_printed(printed, 0)


def test_mf_2360_typical_prices_and_fuel_per_acre_foot_foot():
    for diesel, gas, propane in ((1.13, 5.58, 0.62), (1.52, 7.50, 0.84), (2, 9.88, 1.10)):
        assert fuels.break_even_price("diesel", diesel, "natural_gas") == approx(gas, abs=0.01)
        assert fuels.break_even_price("diesel", diesel, "propane") == approx(propane, abs=0.01)
    printed = {"electricity": 1.551, "natural_gas": 0.0223, "diesel": 0.1098, "propane": 0.1993}
    for fuel, units in printed.items():
        assert rating.cost_per_acre_foot_foot(fuel, 1) == approx(units, rel=0.01)


def test_a_therm_does_the_work_that_unl_prints():
    assert fuels.FUELS["natural_gas"].criteria_whp_hours / fuels.THERMS_PER_MCF == approx(
        6.05, abs=0.005
    )


def dorn(fuel, price):
    electric = fuel == "electricity"
    parts = ownership.default_parts(fuel)
    if not electric:
        parts["pivot"] = parts["pivot"]._replace(labor_hours=0)  # as figure 6 has it
    costs = ownership.annual_costs(
        parts,
        fuel=fuel,
        price=price,
        acre_inches=130 * 12,
        head_ft=hydraulics.total_head_ft(150, 50),
        interest_pct=6 if electric else 5,
        wage=15,
        annual_hookup=2500 if electric else 0,
    )
    return [cost.owning + cost.running for cost in costs.values()]


def test_unl_figures_5_and_6_part_by_part():
    assert dorn("electricity", 0.06) == approx([1587, 1504, 0, 129, 7307, 8022], rel=0.003, abs=1)
    assert dorn("diesel", 2.25) == approx([1505, 1442, 343, 123, 11070, 7150], rel=0.003, abs=1)


def test_unl_table_7():
    electric = {0.06: 18549, 0.07: 19119, 0.08: 19689, 0.09: 20259, 0.10: 20829}
    diesel = {1.75: 19616, 2.00: 20625, 2.25: 21634, 2.50: 22643}
    for fuel, totals in (("electricity", electric), ("diesel", diesel)):
        for price, printed in totals.items():
            assert sum(dorn(fuel, price)) == approx(printed, rel=0.001)


def test_engine_tables_spot_checks():
    engines = sizing.engines()
    assert engines["Deere 6466A"].hp_by_rpm == {1760: 159, 2112: 167}
    assert engines["Cat G342H"].hp_by_rpm == {1200: 207}
    assert engines["Chrysler 318"].hp_by_rpm[2640] == 83.9
    assert all(engine.hp_by_rpm for engine in engines.values())


def test_no_excess_at_or_above_the_standard():
    assert rating.rate_season("diesel", 1755, 240.5, fuel_used=3500).excess_fuel == 0
    assert rating.plant_efficiency("diesel", 60, 4).reduction_pct == 0
    assert finance.payback_years(1000, 0) is None
