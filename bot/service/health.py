"""Whether the service is doing its work."""

import sqlite3
from contextlib import closing

from bot.config import Config
from bot.service.background import OUTBOX_BEAT, POLLER_BEAT
from storage import meta, outbox
from storage.database import connect

SILENT_SECONDS = 60
FAILING_SECONDS = 300
_LOCK_WAIT_SECONDS = 3


def problems(config: Config, now: float) -> list[str]:
    """On a connection of its own, so that a file that has gone or turned read-only shows."""
    try:
        with closing(connect(config.db, _LOCK_WAIT_SECONDS)) as db:
            meta.put(db, "health check", now)
            found = []
            failing = outbox.longest_failing(db, config.sending_channels, now) > FAILING_SECONDS
            if failing or now - meta.get(db, OUTBOX_BEAT, 0) > SILENT_SECONDS:
                found.append("the outbox has stalled")
            if config.polls_telegram and now - meta.get(db, POLLER_BEAT, 0) > SILENT_SECONDS:
                found.append("the Telegram poller has stalled")
            return found
    except (sqlite3.Error, OSError):
        return ["the database cannot be written"]


def start_clock(config: Config, now: float) -> None:
    """A service that has only just started has not stalled."""
    with closing(connect(config.db)) as db:
        for beat in (OUTBOX_BEAT, POLLER_BEAT):
            meta.put(db, beat, now)
