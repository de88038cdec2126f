"""Limits that keep one sender, or one day, from running up the SMS bill."""

from enum import Enum

import msgspec
from sqlite_utils import Database

from storage import meta

MOST_TURNS = 120
WINDOW_SECONDS = 600
MOST_SAVED_UNANSWERED = 1000  # a day, for each sender
MOST_STALLED_TURNS = 12
DAY = 86_400


class Verdict(Enum):
    ANSWER = "answer"
    WARN = "warn"
    SAVE = "save"
    DROP = "drop"


class Pace(msgspec.Struct, array_like=True):
    """A sender's recent turns. Stored with the farmer, so add fields only at the end."""

    turns: list[int] = []
    warned_at: float = 0
    day: int = 0
    unanswered: int = 0

    def judge(self, now: float) -> Verdict:
        self.turns = [at for at in self.turns if at > now - WINDOW_SECONDS]
        if len(self.turns) < MOST_TURNS:
            self.turns.append(int(now) + 1)
            return Verdict.ANSWER
        if self.day != now // DAY:
            self.day, self.unanswered = int(now // DAY), 0
        self.unanswered += 1
        if self.unanswered > MOST_SAVED_UNANSWERED:
            return Verdict.DROP
        if now - self.warned_at < WINDOW_SECONDS:
            return Verdict.SAVE
        self.warned_at = now
        return Verdict.WARN


_PACE = msgspec.msgpack.Decoder(Pace)


def load_pace(stored: bytes | None) -> Pace:
    return _PACE.decode(stored) if stored else Pace()


def segments_today(db: Database, now: float) -> int:
    day, _, spent = str(meta.get(db, "segments", "")).partition(" ")
    return int(spent) if day == str(int(now // DAY)) else 0


def spend(db: Database, budget: int, segments: int, now: float) -> bool:
    """Count segments against the day's budget (UTC), unless they would pass it."""
    spent = segments_today(db, now) + segments
    if spent <= budget:
        meta.put(db, "segments", f"{int(now // DAY)} {spent}")
    return spent <= budget
