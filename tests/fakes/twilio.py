"""Twilio: its API, and the webhooks that it signs."""

import base64
import hashlib
import hmac
import math
import string
import uuid
from xml.etree import ElementTree

from tests.fakes.server import HANG_UP, SILENCE, Fake

SID, TOKEN, NUMBER, FARMER = "AC" + "0" * 32, "twilio-test-token", "+16205550100", "+16205550123"
# Written out apart from the product's table, so that each checks the other.
SINGLE = set(string.ascii_letters + string.digits + " \n\r@£$¥èéùìòÇØøÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ")
SINGLE |= set("!\"#¤%&'()*+,-./:;<=>?¡ÄÖÑÜ§¿äöñüà")
DOUBLE = set("[]{}\\^|~€")


def segments(text):
    """On a toll-free number, whose parts are the shortest. Fails on a text that cannot be sent."""
    assert set(text) <= SINGLE | DOUBLE, set(text) - SINGLE - DOUBLE
    assert len(text) <= 1600
    length = sum(2 if character in DOUBLE else 1 for character in text)
    return 1 if length <= 160 else math.ceil(length / 152)


def signature(url, form, token=TOKEN):
    payload = url + "".join(name + form[name] for name in sorted(form))
    digest = hmac.new(token.encode(), payload.encode(), hashlib.sha1).digest()
    return {"X-Twilio-Signature": base64.b64encode(digest).decode()}


def signed(url, body, sender=FARMER, sid=None, **extra):
    form = {"MessageSid": sid or f"SM{uuid.uuid4().hex}", "From": sender, "To": NUMBER}
    form |= {"SmsSid": form["MessageSid"], "SmsMessageSid": form["MessageSid"], "AccountSid": SID}
    form |= {"SmsStatus": "received", "NumSegments": "1", "ApiVersion": "2010-04-01"}
    for end in ("From", "To"):
        place = {"City": "GARDEN CITY", "State": "KS", "Zip": "67846", "Country": "US"}
        form |= {end + part: value for part, value in place.items()}
    form |= {"NumMedia": "0", **extra} | ({} if body is None else {"Body": body})
    return form, signature(url, form)


def texts_in(twiml):
    root = ElementTree.fromstring(twiml)
    texts = [message.text for message in root.findall("Message")]
    assert root.tag == "Response"
    assert len(texts) <= 1
    assert all(map(segments, texts))
    return texts


class FakeTwilio(Fake):
    def __init__(self):
        super().__init__()
        self.sent, self.faults, self.attempts, self.opted_out = [], [], 0, set()
        self.sms_url = "https://pumps.example.org/sms#rc=3&rp=ct,rt,5xx"
        self.settings = {
            "TWILIO_ACCOUNT_SID": SID,
            "TWILIO_AUTH_TOKEN": TOKEN,
            "TWILIO_FROM_NUMBER": NUMBER,
            "PUMPCHECK_TWILIO_API_URL": self.url,
        }

    def handle(self, method, path, headers, fields):
        credentials = base64.b64encode(f"{SID}:{TOKEN}".encode()).decode()
        if headers.get("Authorization") != f"Basic {credentials}":
            return _error(401, 20003)
        resource = path.removeprefix(f"/2010-04-01/Accounts/{SID}")
        if (method, resource) == ("POST", "/Messages.json"):
            with self.lock:
                return self._send(fields)
        if resource == ".json":
            return 200, {"sid": SID, "status": "active"}
        if resource == "/IncomingPhoneNumbers.json":
            number = {"phone_number": NUMBER, "sms_url": self.sms_url, "sms_method": "POST"}
            found = [number] * (fields.get("PhoneNumber") == NUMBER)
            return 200, {"incoming_phone_numbers": found, "next_page_uri": None, "uri": path}
        self.broken.append(f"unknown request {method} {path}")
        return _error(404, 20404)

    def _send(self, fields):
        self.attempts += 1
        if self.faults:
            fault = self.faults.pop(0)
            return fault if fault in (SILENCE, HANG_UP) else _error(fault, 20000 + fault)
        if fields["To"] in self.opted_out:
            return _error(400, 21610)
        body, sender = fields.get("Body", ""), fields["To"].rpartition("+")[0] + NUMBER
        if fields["From"] != sender or not 0 < len(body) <= 1600 or set(body) - SINGLE - DOUBLE:
            self.broken.append(f"bad message {fields}")
            return _error(400, 21602)
        self.sent.append(fields | {"sid": f"SM{uuid.uuid4().hex}"})
        return 201, {"sid": self.sent[-1]["sid"], "status": "queued"}


def _error(status, code):
    return status, {"code": code, "message": "refused", "status": status}
