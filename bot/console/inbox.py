"""The list of conversations. Its whole state is in the URL."""

import time
from datetime import datetime, timedelta

from flask import abort, render_template, request, url_for

from bot.channels.base import storable
from bot.channels.registry import CHANNELS
from bot.console.access import agent, console
from bot.site.context import db
from flows.calculators import FLOWS
from storage import agents, conversations, overview, search
from storage import inbox as queries
from storage.database import Row

PAGE_SIZE = 25
TABS = {
    "attention": "Needs attention",
    "unread": "Unread",
    "open": "Unfinished",
    "finished": "Finished",
    "reviewed": "Reviewed",
    "all": "All",
}
REASONS = {
    "wants_agent": "Wants an agent",
    "crashed": "Bot error",
    "undelivered": "Not delivered",
    "suspect": "Suspect inputs",
    "low_rating": "Under 80%",
    "stuck": "Stuck",
    "abandoned": "Abandoned",
    "reopened": "Reopened",
}
_PARAMETERS = ("status", "q", "owner", "channel", "flow", "from", "to", "sort")
_LONGEST_SEARCH = 200


@console.app_template_filter()
def reasons(conversation: Row) -> list[str]:
    return [words for flag, words in REASONS.items() if conversation[flag]]


@console.app_template_global()
def inbox_url(endpoint: str = "console.inbox", **changes: str | int | None) -> str:
    """This list's address with some of its parameters changed."""
    current = {name: request.args.get(name) for name in _PARAMETERS}
    return url_for(endpoint, **{k: v for k, v in (current | changes).items() if v})  # type: ignore[arg-type]


def wanted() -> queries.Filter:
    """A search looks everywhere unless a status is named."""
    given = request.args
    words = storable(given.get("q", "")).strip()
    if len(words) > _LONGEST_SEARCH:
        abort(400, f"A search may be up to {_LONGEST_SEARCH} characters.")
    status = given.get("status") or ("all" if words else "attention")
    sort, owner = given.get("sort") or "recent", given.get("owner", "")
    if status not in TABS or sort not in queries.SORTS:
        abort(400, "That status or sort order does not exist.")
    if owner and not (owner.isascii() and owner.isdigit() and len(owner) < 10):
        abort(400, "That owner does not exist.")
    conversations.mark_abandoned(db(), time.time())
    if words:
        search.catch_up(db())
    return queries.Filter(
        viewer=agent().viewer,
        status=status,
        owner=int(owner) if owner else None,
        channel=given.get("channel", ""),
        flow=given.get("flow", ""),
        since=_midnight("from", days_later=0),
        until=_midnight("to", days_later=1),
        words=words,
        sort=sort,
    )


def _midnight(parameter: str, days_later: int) -> float | None:
    if not (day := request.args.get(parameter)):
        return None
    try:
        return (datetime.strptime(day, "%Y-%m-%d") + timedelta(days_later)).timestamp()
    except (ValueError, OverflowError):
        abort(400, f'The "{parameter}" date must look like 2026-06-30.')


def page_number() -> int:
    return min(max(1, request.args.get("page", 1, type=int)), 100_000)


def owners() -> list[Row]:
    return [each for each in agents.everyone(db()) if agent().is_admin or each["id"] == agent().id]


@console.get("/", strict_slashes=False)
def inbox() -> str:
    chosen = wanted()
    page = page_number()
    rows = queries.page(db(), chosen, (page - 1) * PAGE_SIZE, PAGE_SIZE + 1)
    waiting = overview.tally(db(), "attention", chosen.viewer).get("")
    return render_template(
        "console/inbox.html",
        rows=rows[:PAGE_SIZE],
        page=page,
        has_more=len(rows) > PAGE_SIZE,
        chosen=chosen,
        tabs=TABS,
        waiting=waiting.conversations if waiting else 0,
        owners=owners(),
        channels=CHANNELS,
        flows=FLOWS,
    )
