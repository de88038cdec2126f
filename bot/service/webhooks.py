"""The routes that providers and monitors call. No session, template or login is on this path."""

import hmac
import logging
import sqlite3
import time

from flask import Flask, Response, abort, jsonify, request
from twilio.request_validator import RequestValidator
from twilio.twiml.messaging_response import MessagingResponse

from bot.channels import sms
from bot.config import Config
from bot.service import health
from bot.service.updates import take_update
from bot.turns import take_turn
from storage.database import Store

log = logging.getLogger(__name__)

MOST_BODY_BYTES = 64 * 1024


def create_webhooks(config: Config, store: Store) -> Flask:
    """A channel without credentials answers 404."""
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = MOST_BODY_BYTES
    validator = RequestValidator(config.twilio.auth_token) if config.twilio else None

    def verify_twilio() -> None:
        if validator is None:
            abort(404)
        # The configured address, since a proxy changes the one that we see.
        query = request.query_string.decode("latin-1")
        url = config.public_url + request.path + (f"?{query}" if query else "")
        signature = request.headers.get("X-Twilio-Signature", "")
        if not validator.validate(url, request.form, signature):
            abort(403)

    @app.post("/sms")
    def receive_sms() -> Response:
        verify_twilio()
        incoming = sms.decode(request.form) or abort(400, "MessageSid and From are required.")
        taken = take_turn(store.db, config, sms.SMS, incoming, time.time())
        twiml = MessagingResponse()
        if taken.text:
            twiml.message(taken.text, action=sms.status_url(config, taken.message_id))
        return Response(str(twiml), mimetype="text/xml")

    @app.post("/sms/status")
    def receive_sms_status() -> Response:
        verify_twilio()
        sms.record_status(store.db, request.form, request.args.get("message", type=int))
        return Response(str(MessagingResponse()), mimetype="text/xml")

    @app.post("/telegram")
    def receive_telegram() -> Response:
        if not (config.telegram and config.telegram.webhook_secret):
            abort(404)
        if (request.content_length or 0) > MOST_BODY_BYTES:
            abort(413)
        given = request.headers.get("X-Telegram-Bot-Api-Secret-Token", "")
        if not hmac.compare_digest(given.encode(), config.telegram.webhook_secret.encode()):
            abort(403)
        try:
            update = request.get_json(force=True, silent=True)
        except RecursionError:
            update = None
        take_update(store.db, config, update)
        return Response()  # anything but a 200 would hold up the chat

    @app.get("/healthz")
    def check_health() -> tuple[Response, int]:
        problems = health.problems(config, time.time())
        return jsonify(ok=not problems, problems=problems), 503 if problems else 200

    @app.errorhandler(sqlite3.OperationalError)
    def ask_for_a_retry(error: sqlite3.OperationalError) -> Response:
        log.error("The database cannot be written: %s", error.sqlite_errorname)
        return Response("Try again.", 503, {"Retry-After": "5"}, mimetype="text/plain")

    return app
