"""Deleting everything about a farmer."""

from sqlite_utils import Database

from storage import farmers, messages, meta, search

_REPEAT_WINDOW_SECONDS = 7 * 86_400


def erase(db: Database, farmer_id: int) -> None:
    """Someone who opted out leaves their address behind, so that it is never texted again."""
    farmer = farmers.get(db, farmer_id)
    if farmer is None:
        return
    key = (farmer["channel"], farmer["address"])
    search.remove_farmer(db, farmer_id)
    db.execute("DELETE FROM outbox WHERE channel = ? AND address = ? AND kind != 'callback'", key)
    db.execute(
        """UPDATE audit_log SET detail = '' WHERE conversation_id IN
        (SELECT id FROM conversations WHERE farmer_id = ?)""",
        (farmer_id,),
    )
    highest = db.execute("SELECT coalesce(max(id), 0) FROM messages").fetchall()[0][0]
    meta.put(db, messages.HIGHEST_ERASED, max(highest, meta.get(db, messages.HIGHEST_ERASED, 0)))
    db.execute("DELETE FROM farmers WHERE id = ?", (farmer_id,))
    if farmer["opted_out"]:
        db.execute("INSERT INTO farmers (channel, address, opted_out) VALUES (?, ?, 1)", key)


def remember_delivery(db: Database, delivery_id: str, reply: str, now: float) -> None:
    """So that a repeat of the text that asked for the deletion does not start a new record."""
    db.execute("DELETE FROM erased_deliveries WHERE at < ?", (now - _REPEAT_WINDOW_SECONDS,))
    row = {"delivery_id": delivery_id, "reply": reply, "at": now}
    db.table("erased_deliveries").insert(row)


def scrub_log(db: Database) -> None:
    """After the commit: the write-ahead log still holds the old pages."""
    db.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchall()
