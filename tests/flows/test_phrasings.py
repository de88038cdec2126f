from collections import Counter
from pathlib import Path

import pytest

from tests.flows.phrasing import rows, score

HERE = Path(__file__).parent


@pytest.mark.parametrize(
    ("file", "greeting", "least", "share"),
    [
        ("phrasings.tsv", "hi", 300, 0.98),
        ("phrasings_es.tsv", "hola", 80, 0.98),
        ("chatty_answers.tsv", "hi", 300, 0.98),
    ],
)
def test_nothing_is_misread_and_clear_texts_are_taken(file, greeting, least, share):
    table = rows(HERE / file)
    outcomes = {row: score(*row, greeting) for row in table}
    assert len(outcomes) >= least
    assert {row: reply for row, (outcome, reply) in outcomes.items() if outcome == "wrong"} == {}
    clear = Counter(outcome for row, (outcome, _) in outcomes.items() if row[2] != "ask")
    assert clear["taken"] / clear.total() >= share
