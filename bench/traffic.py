"""Signed texts, made beforehand and sent over bare sockets, so that the client costs little."""

import itertools
import random
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from urllib.parse import urlencode

from tests.fakes.twilio import FakeTwilio, signed
from tests.running import PUBLIC_URL, Service
from tests.talking import L885

_numbers = itertools.count()


@contextmanager
def serving(database, workers):
    with FakeTwilio() as twilio:
        env = {"PUMPCHECK_DB": str(database), "PUMPCHECK_PUBLIC_URL": PUBLIC_URL, **twilio.settings}
        service = Service(env, database.parent)
        try:
            yield service.start(workers)
        finally:
            service.kill()


def guided_checks(farmers):
    """For each new farmer, the nine requests of L885's check."""
    checks = []
    for number in itertools.islice(_numbers, farmers):
        sender = f"+1{random.Random(number).randrange(200, 1000)}{number:07}"
        checks.append([_request(sender, text) for text in L885])
    return checks


def _request(sender, text):
    form, headers = signed(f"{PUBLIC_URL}/sms", text, sender=sender)
    body = urlencode(form)
    return (
        f"POST /sms HTTP/1.1\r\nHost: x\r\nX-Twilio-Signature: {headers['X-Twilio-Signature']}\r\n"
        "Content-Type: application/x-www-form-urlencoded\r\n"
        f"Content-Length: {len(body)}\r\n\r\n{body}"
    ).encode()


def send(port, request):
    with socket.create_connection(("127.0.0.1", port), 60) as connection:
        connection.sendall(request)
        response = b"".join(iter(lambda: connection.recv(65_536), b""))
    assert response.startswith(b"HTTP/1.1 200"), response
    return response


def requests_a_second(port, farmers, last_reply=b"$8,349 extra", clients=8):
    def check(requests):
        assert last_reply in [send(port, request) for request in requests][-1]

    checks = guided_checks(farmers)
    started = time.perf_counter()
    with ThreadPoolExecutor(clients) as pool:
        list(pool.map(check, checks))
    return len(L885) * farmers / (time.perf_counter() - started)


def seconds(work, *arguments):
    started = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - started
