from collections import Counter
from pathlib import Path

import pytest

from tests.flows.everyday import PLACES, STILL_FAILS, score, texts

FILE = Path(__file__).with_name("everyday.txt")
LINES = FILE.read_text().splitlines()
FAILING = [line.removeprefix(STILL_FAILS) for line in LINES if line.startswith(STILL_FAILS)]


def test_an_everyday_text_changes_no_answer_and_seldom_draws_a_question():
    outcomes = {
        (place, text): score(place, text)[0]
        for text in texts(FILE)
        for place in PLACES
        if text not in FAILING
    }
    assert [sent for sent, outcome in outcomes.items() if outcome == "changed"] == []
    assert Counter(outcomes.values())["asked"] / len(outcomes) <= 0.05


@pytest.mark.xfail(strict=True, reason="it reads like an answer to some question")
@pytest.mark.parametrize("text", FAILING)
def test_a_text_that_still_passes_for_an_answer(text):
    assert all(score(place, text)[0] != "changed" for place in PLACES)
