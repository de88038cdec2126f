"""The search indexes. They are filled in batches, off the path of a message."""

import re

from sqlite_utils import Database

from storage import meta
from storage.database import transaction

_BATCH = 5000
_MOST_TERMS = 8
# The bot's own words are in every conversation, so they would find nothing useful.
_SOURCES = {
    "messages": "INSERT INTO message_search (rowid, text) SELECT id, text FROM messages "
    "WHERE id > ? AND id <= ? AND sender != 'bot'",
    "farmers": "INSERT INTO farmer_search (rowid, name, address) SELECT id, name, address "
    "FROM farmers WHERE id > ? AND id <= ?",
}


def catch_up(db: Database) -> None:
    for table, insert in _SOURCES.items():
        last = db.execute(f"SELECT coalesce(max(id), 0) FROM {table}").fetchall()[0][0]
        while _indexed(db, table) < last:
            with transaction(db):
                start = _indexed(db, table)
                end = max(start, min(last, start + _BATCH))
                db.execute(insert, (start, end))
                meta.put(db, f"indexed {table}", end)


def rename_farmer(db: Database, farmer_id: int, name: str) -> None:
    db.execute("UPDATE farmer_search SET name = ? WHERE rowid = ?", (name, farmer_id))


def remove_farmer(db: Database, farmer_id: int) -> None:
    db.execute(
        """INSERT INTO message_search (message_search, rowid, text)
        SELECT 'delete', m.id, m.text
        FROM conversations c JOIN messages m ON m.conversation_id = c.id
        WHERE c.farmer_id = ? AND m.sender != 'bot' AND m.id <= ?""",
        (farmer_id, _indexed(db, "messages")),
    )
    db.execute("DELETE FROM farmer_search WHERE rowid = ?", (farmer_id,))
    # Until its segments are merged, FTS keeps the words of a deleted row.
    for index in ("message_search", "farmer_search"):
        db.execute(f"INSERT INTO {index} ({index}) VALUES ('optimize')")


def text_query(words: str) -> str | None:
    """Every word must match, the last as a prefix. Nothing typed is FTS syntax."""
    terms = [term for term in words.split() if any(c.isalnum() for c in term)][:_MOST_TERMS]
    if not terms:
        return None
    prefix = "*" if terms[-1].isalpha() and len(terms[-1]) >= 4 else ""
    return " ".join(map(_quote, terms)) + prefix


def farmer_query(words: str) -> str | None:
    """Any part of a name, or of a phone number however punctuated, from three characters up."""
    if re.fullmatch(r"[0-9\s()+.-]+", words):
        words = re.sub(r"[^0-9]", "", words)
    return _quote(words) if len(words) >= 3 else None


def _quote(term: str) -> str:
    return '"' + term.replace('"', '""').replace("\0", " ") + '"'


def _indexed(db: Database, table: str) -> int:
    return int(meta.get(db, f"indexed {table}", 0))
