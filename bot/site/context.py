"""What a view needs from the app that it runs in."""

from flask import current_app
from sqlite_utils import Database

from bot.config import Config
from storage.database import Store


def config() -> Config:
    found: Config = current_app.extensions["pumpcheck config"]
    return found


def db() -> Database:
    store: Store = current_app.extensions["pumpcheck store"]
    return store.db
