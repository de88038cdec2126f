"""Texts from model-played conversations that are still not read as they should be."""

import pytest

from tests.talking import DIESEL, Farmer


@pytest.mark.xfail(strict=True, reason="the reader has not learned this kind")
@pytest.mark.parametrize(
    ("before", "text", "key", "value"),
    [
        (["hi"], "one well runs two pivots 120 acres apiece", "acres", 240),
        (["hi"], "we farm 1900 total but this well only waters 152. 36 psi", "acres", 152),
        (["hi", "130"], "410 ft yeah its deep. 200 hp electric, 600 gpm", "lift_ft", 410),
        (["hi", "130", "150", "45"], "505, 12 in, 1 for diesel", "price", None),
        (["hi", "130", "150", "45", "800", "12", "2"], "dime", "price", 0.1),
        ([DIESEL, "REPAIR 16000"], "5y 8%", "years", 5),
        ([DIESEL, "REPAIR 16000"], "what if he comes down to 13", "repair_cost", 13_000),
        (["hi"], "the whole farm is 400 but this one does 65", "acres", 65),
        (["hi", "130", "150", "45", "800"], "6 passes an inch each", "passes", 6),
        ([DIESEL], "it is exactly 3.20. He thinks a new pump is 14,000", "repair_cost", 14_000),
        (["hi"], "two pivots 120 and 130, same well", "acres", 250),
        (["hi"], "got a half section but this well only waters 160", "acres", 160),
        ([DIESEL], "wait that 14500 had about 2000 for the tractors in it", "bill", 12_500),
    ],
)
def test_a_clear_text_that_is_not_yet_taken(before, text, key, value):
    assert Farmer(*before, text).answers.get(key) == value


@pytest.mark.xfail(strict=True, reason="a rated figure passes for a measured one")
def test_a_near_miss_that_is_still_taken():
    assert "lift_ft" not in Farmer("hi", "130", "its rated to lift 280 ft").answers
