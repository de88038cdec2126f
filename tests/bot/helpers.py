import re
import time

from bot.channels.base import Incoming
from bot.channels.sms import SMS, is_carrier_opt_out
from bot.turns import take_turn
from tests.fakes.twilio import FARMER

PASSWORD = "a long enough password"


def text(db, config, *texts, sender=FARMER, now=None, channel=SMS):
    """Take turns without HTTP, and return the last reply."""
    for each in texts:
        incoming = Incoming(sender, each, opts_out=is_carrier_opt_out(each))
        taken = take_turn(db, config, channel, incoming, now or time.time())
    return taken.text


def column(db, sql, *parameters):
    return [row[0] for row in db.execute(sql, parameters).fetchall()]


class Browser:
    """Flask's test client, sending the CSRF token as a page's form would."""

    def __init__(self, app):
        self.client = app.test_client()

    def get(self, path, **query):
        return self.client.get(
            path, query_string=query or None, base_url="https://localhost", buffered=True
        )

    def post(self, path, **form):
        token = re.search(r'name="csrf_token" value="([^"]+)"', self.get("/console/login").text)[1]
        return self.client.post(
            path,
            data={"csrf_token": token, **form},
            base_url="https://localhost",
            headers={"Referer": "https://localhost/console/"},
            buffered=True,
        )

    def log_in(self, name, password=PASSWORD):
        return self.post("/console/login", username=name, password=password)

    def listed(self, **query):
        return [
            int(i)
            for i in re.findall(r'/conversations/(\d+)"', self.get("/console/", **query).text)
        ]
