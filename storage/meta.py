"""Single values: the session key, heartbeats, how far the search index has got."""

from typing import Any

from sqlite_utils import Database


def get(db: Database, key: str, default: Any = None) -> Any:
    rows = db.execute("SELECT value FROM meta WHERE key = ?", (key,)).fetchall()
    return rows[0][0] if rows else default


def put(db: Database, key: str, value: str | float) -> None:
    db.execute("INSERT OR REPLACE INTO meta VALUES (?, ?)", (key, value))


def keep_first(db: Database, key: str, value: str) -> str:
    """The stored value, which is this one unless another process got there first."""
    if get(db, key) is None:
        db.execute("INSERT INTO meta VALUES (?, ?) ON CONFLICT DO NOTHING", (key, value))
    return str(get(db, key))
