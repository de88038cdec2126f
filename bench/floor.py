"""The least that a durable SMS webhook can do: check the signature, commit a row, return TwiML."""

import sqlite3
import sys

from flask import Flask, Response, abort, request
from twilio.request_validator import RequestValidator
from twilio.twiml.messaging_response import MessagingResponse

from bot.service.server import Gunicorn
from tests.fakes.twilio import TOKEN
from tests.running import PUBLIC_URL


def create_app(path):
    app, validator = Flask(__name__), RequestValidator(TOKEN)
    db = sqlite3.connect(path, timeout=30, isolation_level=None)
    db.execute("PRAGMA synchronous = FULL")

    @app.post("/sms")
    def sms():
        signature = request.headers.get("X-Twilio-Signature", "")
        if not validator.validate(f"{PUBLIC_URL}/sms", request.form, signature):
            abort(403)
        db.execute("INSERT INTO texts VALUES (?, ?)", (request.form["From"], request.form["Body"]))
        twiml = MessagingResponse()
        twiml.message("ok")
        return Response(str(twiml), mimetype="text/xml")

    app.get("/healthz")(lambda: "ok")
    return app


if __name__ == "__main__":
    _, path, port, workers = sys.argv
    setup = sqlite3.connect(path)
    setup.executescript("PRAGMA journal_mode = WAL; CREATE TABLE texts (sender, body)")
    setup.close()
    Gunicorn(lambda: create_app(path), bind=f"127.0.0.1:{port}", workers=int(workers)).run()
