"""Finding conversations. Each query walks an index and stops when the page is full."""

from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from typing import Any

from sqlite_utils import Database

from storage import search
from storage.database import Row, one

STATUSES = {
    "attention": "c.attention",
    "all": "1",
    "unread": "c.unread",
    "open": "NOT c.finished",
    "finished": "c.finished",
    "reviewed": "c.reviewed",
}
_ORDERS = {
    "recent": "c.updated_at DESC, c.id DESC",
    "excess": "c.excess_cost DESC, c.id DESC",
}
SORTS = tuple(_ORDERS)
_ROW = """SELECT c.*, f.name, f.address, f.opted_out, a.name AS owner,
    (SELECT text FROM messages WHERE conversation_id = c.id AND sender = 'farmer'
        ORDER BY id DESC LIMIT 1) AS last_text
    FROM conversations c JOIN farmers f ON f.id = c.farmer_id
    LEFT JOIN agents a ON a.id = c.owner_id WHERE c.id = ?"""


@dataclass(frozen=True)
class Filter:
    """`viewer` is an agent who sees only their own and unassigned farmers; None sees all."""

    viewer: int | None = None
    status: str = "all"
    owner: int | None = None  # 0 is nobody
    channel: str = ""
    flow: str = ""
    since: float | None = None
    until: float | None = None
    words: str = ""
    sort: str = "recent"


def visible_to(viewer: int | None) -> str:
    return "1" if viewer is None else f"coalesce(c.owner_id, 0) IN (0, {int(viewer)})"


def page(db: Database, wanted: Filter, offset: int, size: int) -> list[Row]:
    with closing(_ids(db, wanted)) as found:
        ids = list(islice(found, offset, offset + size))
    return [row for each in ids if (row := one(db, _ROW, (each,)))]


def every(db: Database, wanted: Filter) -> Iterator[Row]:
    """One at a time, from one snapshot."""
    with closing(_ids(db, wanted)) as found:
        yield from (row for each in found if (row := one(db, _ROW, (each,))))


def every_result(db: Database) -> Iterator[Row]:
    """Each result, corrected ones and their originals alike, with its conversation."""
    yield from db.query(
        """SELECT c.*, f.name, f.address, a.name AS owner, r.id AS result_id, r.at, r.result,
            r.corrected_by
        FROM results r CROSS JOIN conversations c ON c.id = r.conversation_id
        JOIN farmers f ON f.id = c.farmer_id LEFT JOIN agents a ON a.id = c.owner_id
        ORDER BY r.id"""
    )


def _ids(db: Database, wanted: Filter) -> Generator[int, None, None]:
    where, parameters = _conditions(wanted)
    order = _ORDERS[wanted.sort]
    searches = _searches(wanted.words)
    if not wanted.words:
        queries = [(f"SELECT c.id FROM conversations c WHERE {where} ORDER BY {order}", parameters)]
    elif wanted.sort == "recent":
        # Farmers that match, then texts that match, each newest first.
        queries = [
            (f"SELECT c.id FROM {source} AND {where} ORDER BY s.rowid DESC", [query, *parameters])
            for source, query in searches
        ]
    else:
        matches = " UNION ".join(f"SELECT c.id FROM {source}" for source, _query in searches)
        sql = f"""SELECT c.id FROM conversations c WHERE c.id IN ({matches}) AND {where}
            ORDER BY {order}"""
        queries = [(sql, [*(query for _source, query in searches), *parameters])]
    seen: set[int] = set()
    for sql, values in queries:
        with closing(db.execute(sql, values)) as cursor:
            for (found,) in cursor:
                if found not in seen:
                    yield found
                    if wanted.words:
                        seen.add(found)


def _searches(words: str) -> list[tuple[str, str]]:
    by_farmer = """farmer_search s CROSS JOIN conversations c ON c.farmer_id = s.rowid
        WHERE farmer_search MATCH ?"""
    by_short_name = """farmers s CROSS JOIN conversations c ON c.farmer_id = s.id
        WHERE s.name != '' AND instr(lower(s.name), lower(?))"""
    by_text = """message_search s CROSS JOIN messages m ON m.id = s.rowid
        CROSS JOIN conversations c ON c.id = m.conversation_id WHERE message_search MATCH ?"""
    searches = [
        (by_farmer, search.farmer_query(words)),
        # Too short for the index, as "Al" is.
        (by_short_name, words if len(words) < 3 and words.isalpha() else None),
        (by_text, search.text_query(words)),
    ]
    return [(source, query) for source, query in searches if query]


def _conditions(wanted: Filter) -> tuple[str, list[Any]]:
    tests = (
        ("coalesce(c.owner_id, 0) = ?", wanted.owner),
        ("c.channel = ?", wanted.channel or None),
        ("c.flow = ?", wanted.flow or None),
        ("c.updated_at >= ?", wanted.since),
        ("c.updated_at < ?", wanted.until),
    )
    used = [(test, value) for test, value in tests if value is not None]
    fixed = [visible_to(wanted.viewer), STATUSES[wanted.status]]
    return " AND ".join([*fixed, *(test for test, _value in used)]), [
        value for _test, value in used
    ]
