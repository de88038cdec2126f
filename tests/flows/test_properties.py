import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from flows.calculators import FLOWS
from flows.messages import Effect
from tests.flows.texts import AWKWARD, WORDS, assert_sound, finish
from tests.talking import L885, Farmer

word = st.sampled_from(WORDS)
texts = st.one_of(
    word,
    st.lists(word | st.sampled_from(AWKWARD), max_size=9).map(" ".join),
    st.lists(word, max_size=4).map("".join),
    st.text(max_size=30),
)
openings = st.sampled_from([[name] for name in FLOWS] + [L885[:n] for n in range(10)])


@settings(max_examples=400)
@given(openings, st.lists(texts, max_size=12))
def test_any_text_in_any_state_is_safe_and_a_result_stays_in_reach(opening, script):
    farmer = Farmer(*opening)
    for text in script:
        farmer.says(text)
        assert_sound(farmer)
    assert finish(farmer)


@pytest.mark.parametrize("steps", range(1, 9))
def test_what_is_no_number_answers_nothing(steps):
    for text in AWKWARD:
        farmer = Farmer(*L885[:steps])
        before = farmer.answers
        assert farmer.says(text).text
        assert farmer.answers == before, text
        assert_sound(farmer)


@st.composite
def pumps(draw):
    acres, lift = draw(st.integers(20, 300)), draw(st.integers(30, 500))
    psi, inches = draw(st.integers(5, 90)), draw(st.integers(5, 30))
    rating, price = draw(st.integers(35, 115)), draw(st.integers(4, 12))
    # L885's steps 1 to 4, written out.
    mcf = (lift + 2.31 * psi) * 900 / 3960 / 61.7 * (inches * acres / 2) * 100 / rating
    ways = [
        [f"{acres} acres", f"{acres * 0.40468564:.4f} ha"],
        [f"{lift} ft", f"lift {lift * 0.3048:.4f} m", f"static {lift - 10} drawdown 10"],
        [f"{psi} psi", f"{psi * 0.06894757:.5f} bar", f"{psi * 6.894757:.2f} kPa"],
        [
            f"{inches} inches",
            f"{inches * 25.4:.1f} mm",
            f"{inches * acres / 12:.4f} acre feet",
            f"{inches * acres * 27154} gallons",
            f"10 passes at {inches / 10} in",
        ],
        ["natural gas", "nat gas"],
        [f"${price} per mcf", f"${price / 10} per ccf", f"${price / 10.2:.6f} a therm"],
        [f"{mcf:.4f} mcf", f"{mcf * 10.2:.2f} therms", f"bill ${mcf * price:.2f}"],
    ]
    return draw(st.permutations([draw(st.sampled_from(each)) for each in ways])), rating


@settings(max_examples=200)
@given(pumps(), st.sampled_from([" ", ", ", "\n", None]))
def test_a_pump_rates_the_same_in_any_units_and_order(pump, joined_by):
    parts, rating = pump
    farmer = Farmer("hi")
    for text in [joined_by.join(parts)] if joined_by else parts:
        farmer.says(text)
        while farmer.reply.asking == "confirm":
            assert "unusual" in farmer.reply.text, farmer.reply.text
            farmer.says("y")
    assert farmer.reply.result, farmer.reply.text
    assert farmer.figures["rating_pct"] == approx(rating, rel=1e-3)


def test_the_longest_texts_are_read_or_refused():
    for piece in ("1 ", "lift ", "one ", "1,", "130 acres lift ", "a", "-", "and a half ", "ok "):
        farmer = Farmer("hi", (piece * 1600)[:1600])
        assert_sound(farmer)
        assert "too long" in farmer.says(piece * 1601).text
        assert Effect.MISSED not in farmer.reply.effects
