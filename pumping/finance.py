"""Turning yearly dollars into a lump sum, and back."""

import math


def present_worth_factor(years: float, interest_pct: float) -> float:
    """What a dollar saved every year is worth today (UNL, table 6).

    >>> round(present_worth_factor(years=5, interest_pct=9), 2)
    3.89
    >>> present_worth_factor(years=4, interest_pct=0)
    4
    """
    rate = interest_pct / 100
    if rate < 1e-12:
        return years
    return -math.expm1(-years * math.log1p(rate)) / rate


def capital_recovery_factor(years: float, interest_pct: float) -> float:
    """Yearly payment on a dollar borrowed (L885, table 4).

    >>> round(capital_recovery_factor(years=3, interest_pct=7), 4)
    0.3811
    """
    return 1 / present_worth_factor(years, interest_pct)


def affordable_investment(annual_saving: float, years: float, interest_pct: float) -> float:
    """The most that a yearly saving can pay for (UNL, figure 3, line S).

    >>> round(affordable_investment(2871, years=5, interest_pct=9), -1)
    11170.0
    """
    return annual_saving * present_worth_factor(years, interest_pct)


def annual_payment(investment: float, years: float, interest_pct: float) -> float:
    """An investment spread over a term (L885, step 6).

    >>> round(annual_payment(12_000, years=3, interest_pct=7))
    4573
    """
    return investment * capital_recovery_factor(years, interest_pct)


def payback_years(investment: float, annual_saving: float) -> float | None:
    """Years to earn an investment back, without interest; None for never (NRCS, example 5).

    >>> round(payback_years(1440, annual_saving=777), 2)
    1.85
    """
    return investment / annual_saving if annual_saving > 0 else None
