"""Taking a Telegram update, whether it was polled or posted."""

import logging
import time
from typing import Any

from sqlite_utils import Database

from bot.channels.telegram import TELEGRAM, decode
from bot.config import Config
from bot.turns import take_turn
from storage import outbox

log = logging.getLogger(__name__)


def take_update(db: Database, config: Config, update: Any) -> None:
    """Raises only if the database does, in which case Telegram must send the update again."""
    try:
        incoming = decode(update)
        tap_id = None if incoming else update.get("callback_query", {}).get("id")
    except (AttributeError, KeyError, TypeError, ValueError, OverflowError):
        log.warning("Passed over a Telegram update that could not be read")
        return
    if incoming:
        try:
            take_turn(db, config, TELEGRAM, incoming, time.time())
        except (ValueError, TypeError, OverflowError):
            log.exception("Passed over a Telegram update that could not be stored")
    elif tap_id:
        outbox.add(db, TELEGRAM.name, "0", "callback", {"id": str(tap_id)}, time.time())
