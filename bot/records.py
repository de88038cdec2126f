"""Between the engine's structures and the rows that hold them."""

import msgspec

from flows.state import Answer, Result, State
from pumping.rating import WATCH_RATING_PCT
from storage.database import Row

_STATE = msgspec.json.Decoder(State)
_RESULT = msgspec.json.Decoder(Result)
_ANSWERS = msgspec.json.Decoder(dict[str, Answer])


def dump(value: State | Result | dict[str, Answer]) -> str:
    return msgspec.json.encode(value).decode()


def load_state(stored: str | None) -> State:
    return _STATE.decode(stored) if stored else State()


def load_result(stored: str) -> Result:
    return _RESULT.decode(stored)


def load_answers(stored: str) -> dict[str, Answer]:
    return _ANSWERS.decode(stored)


def headline(result: Result) -> Row:
    """The columns that the inbox sorts and flags a conversation by."""
    rating = result.figures.get("rating_pct")
    return {
        "finished": 1,
        "stuck": 0,
        "rating_pct": rating,
        "excess_cost": result.figures.get("excess_cost"),
        "fuel": result.fuel,
        "low_rating": rating is not None and round(rating) < WATCH_RATING_PCT,
        "suspect": result.suspect,
    }
