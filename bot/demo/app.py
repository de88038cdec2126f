"""The demo's pages, added to the real site."""

import secrets
import time
from wsgiref.types import WSGIApplication

from flask import Blueprint, Response, jsonify, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.wsgi import ClosingIterator

from bot.channels.local import DEMO
from bot.config import Config
from bot.console import accounts
from bot.console.access import start_session
from bot.demo.samples import add_samples
from bot.site.app import create_site
from bot.site.context import config, db
from bot.site.public import EXAMPLE_TEXT
from bot.turns import take_turn
from storage import agents, messages
from storage.database import Store

PHONE, AGENT = "your demo phone", "demo"

demo = Blueprint(
    "demo", __name__, url_prefix="/demo", template_folder="templates", static_folder="static"
)


def create_demo(settings: Config, store: Store) -> WSGIApplication:
    app = create_site(settings, store)
    # So that no web site can reach the demo by pointing its own name at this machine.
    app.config["TRUSTED_HOSTS"] = ["127.0.0.1", "localhost"]
    app.register_blueprint(demo)
    app.view_functions["public.home"] = phone
    app.jinja_env.globals["is_demo"] = True
    if not agents.named(store.db, AGENT):
        accounts.add(store.db, AGENT, secrets.token_urlsafe(), is_admin=True)
    add_samples(store.db, settings, time.time())
    # Each request has a thread, and so a connection, of its own; an export uses it to the end.
    return lambda environ, start: ClosingIterator(app(environ, start), store.close)


def phone() -> str:
    return render_template("demo/phone.html", example=EXAMPLE_TEXT)


@demo.route("/messages", methods=["GET", "POST"])
def exchange() -> Response:
    """Sends a text if there is one, and returns the messages after the last one seen."""
    answer: dict[str, object] = {}
    if request.method == "POST":
        incoming = DEMO.incoming(PHONE, request.form.get("text", ""))
        taken = take_turn(db(), config(), DEMO, incoming, time.time())
        buttons = [*taken.reply.choices, *taken.reply.actions] if taken.reply else []
        answer["buttons"] = [{"label": each.label, "text": each.text} for each in buttons]
        if taken.text and taken.message_id is None:
            answer["farewell"] = taken.text  # everything else was just deleted
    DEMO.collect(db(), PHONE)
    after = min(request.args.get("after", 0, type=int), 2**62)
    found = messages.of_farmer(db(), DEMO.name, PHONE, after)
    return jsonify(messages=[{k: m[k] for k in ("id", "sender", "text")} for m in found], **answer)


@demo.get("/console")
def enter() -> ResponseReturnValue:
    start_session(accounts.existing(db(), AGENT))
    return redirect(url_for("console.inbox", status="all"))
