"""Hourly fuel use from a meter (NRCS, watt-hour and gas meter guidelines)."""

NRCS_AIR_PSI = 12.6  # about 4,000 ft up
BASE_GAUGE_PSI = 0.25  # gas is billed at four ounces above the air


def disc_kw(kh: float, turns: float, seconds: float, multiplier: float = 1) -> float:
    """Power from a watt-hour meter's disc; an 800:5 transformer is a multiplier of 160.

    >>> round(disc_kw(kh=57.6, turns=10, seconds=25), 1)
    82.9
    """
    return 3.6 * kh * turns * multiplier / seconds


def gas_pressure_multiplier(gauge_psi: float, air_psi: float = NRCS_AIR_PSI) -> float:
    """Billed volume for each volume that passes a check dial under pressure.

    >>> round(gas_pressure_multiplier(gauge_psi=10), 3)
    1.759
    """
    return (air_psi + gauge_psi) / (air_psi + BASE_GAUGE_PSI)


def hourly_use(amount: float, seconds: float) -> float:
    """An amount of fuel, timed, as an amount an hour.

    >>> round(hourly_use(amount=47.84, seconds=26 * 3600), 2)
    1.84
    """
    return amount * 3600 / seconds
