"""Model-written questions that still get another answer, or none, each with the topic it needs."""

import pytest

from tests.talking import DIESEL, Farmer

MISSED = {
    "The farmhouse well needs an inspection before we rent it out. Whom do I call?": "beyond",
    "A wind company has sent us a lease. Should we sign?": "beyond",
    "she left me on read what do i do": "beyond",
    "I have the invoices but nothing technical. Is that sufficient?": "needs",
    "¿El aforo es lo mismo que la prueba que usted dice?": "pump_test",
    "hay goin for wat now": "beyond",
    "Quiero rentar un terreno el año que viene y no sé cuánto se paga por acre.": "beyond",
    "Is a rebuilt engine as good on fuel as a new one?": "motor_choice",
    "eli5 pump test": "pump_test",
    "Diesel vs gas vs electric, who runs closest to standard": "peers",
    "Driller wants to drill a replacement. How do I know it isnt only the pump": "which_part",
    "water is only 20 ft down so how could i be wasting that much": "causes",
    "wait why tho": "causes",
    "We pump our full allocation either way. Do hours still go down": "cut_hours",
    "flow tanked overnight": "falling_flow",
    "irrigation water looks carbonated lol": "air",
    "do u track my location": "privacy",
    "oof 79 am i cooked": "is_it_bad",
}


@pytest.mark.xfail(strict=True, reason="the matcher has not learned this kind")
@pytest.mark.parametrize("question", MISSED)
def test_a_question_that_is_still_missed(question):
    assert Farmer(DIESEL, question).reply.topic == MISSED[question]
