"""The agents' pages, under /console."""

from flask import Flask


def install(app: Flask) -> None:
    from bot.console import access, actions, inbox, pages, sheets, viewing  # noqa: F401 (routes)

    access.install(app)
