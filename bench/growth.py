"""A turn and the console as the database grows to a million messages, all made by the real bot."""

import os
import random
import re
import subprocess
import sys
import time
from contextlib import closing
from statistics import median, quantiles

import requests

from bench.traffic import guided_checks, seconds, send, serving
from bot.channels.base import Incoming
from bot.channels.sms import SMS
from bot.config import Config
from bot.console import accounts
from bot.turns import take_turn
from storage import conversations, search
from storage.database import copy_to, prepare
from tests.bot.helpers import PASSWORD
from tests.running import PUMPCHECK

PAGES = {
    "inbox": "/console/",
    "inbox by excess cost": "/console/?status=all&sort=excess",
    "conversation": "/console/conversations/2500",
    "search, common word": "/console/?q=diesel",
    "search, rare word": "/console/?q=tumbleweed",
    "search, part of a number": "/console/?q=0002500",
    "overview": "/console/overview",
}


def fill(folder):
    store, chance = prepare(folder / "growing.db"), random.Random(0)
    config, farmer = Config(store.path), 0
    with closing(store):
        db = store.db
        db.execute("PRAGMA synchronous = OFF")  # only to build it
        accounts.add(db, "bench", PASSWORD, is_admin=False)
        for size in (100_000, 1_000_000):
            while (db.execute("SELECT max(id) FROM messages").fetchall()[0][0] or 0) < size:
                farmer += 1
                texts = [
                    "hi",
                    "130",
                    str(chance.randrange(100, 160)),
                    "50",
                    "800",
                    "13.5",
                    "diesel",
                ]
                texts += ["3", f"{chance.randrange(3800, 7000)} gal"]
                if farmer % 5 == 0:
                    texts[chance.randrange(1, 9) :] = ["tumbleweed" if farmer < 100 else "huh what"]
                for at, text in enumerate(texts):
                    incoming = Incoming(
                        f"+1316{farmer:07}", text, f"sms:{chance.getrandbits(128):x}"
                    )
                    take_turn(db, config, SMS, incoming, time.time() - 6e7 + 900 * farmer + at)
            search.catch_up(db)
            conversations.mark_abandoned(db, time.time())
            copy_to(db, folder / f"{size}.db")
    os.sync()


def logged_in(service):
    session = requests.Session()
    session.trust_env = False

    def get(path, **form):
        # The cookie is marked Secure, and this is plain loopback.
        cookies = {cookie.name: cookie.value for cookie in session.cookies}
        method = "POST" if form else "GET"
        response = session.request(
            method, service.url + path, data=form, cookies=cookies, allow_redirects=False
        )
        assert response.status_code == (302 if form else 200), path
        return response.text

    token = re.search(r'name="csrf_token" value="([^"]+)"', get("/console/login"))[1]
    get("/console/login", csrf_token=token, username="bench", password=PASSWORD)
    return get


def peak_mb(*arguments, env):
    """Measured from a small process, since a child's peak starts at its parent's size."""
    measure = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    command = [sys.executable, "-c", measure, PUMPCHECK, *arguments]
    return int(subprocess.check_output(command, env=os.environ | env)) / 1024


def run(folder):
    fill(folder)
    with serving(folder / "100000.db", 1) as small, serving(folder / "1000000.db", 1) as large:
        agents = logged_in(small), logged_in(large)
        for name, path in PAGES.items():
            times = [[seconds(get, path) for get in agents] for _ in range(60)]
            before, after = (median(each) for each in zip(*times, strict=True))
            detail = f"{after * 1000:.1f} against {before * 1000:.1f} ms"
            yield f"{name}, 1,000,000 / 100,000 messages", after / before, "<=", 2, detail
        before, after = (peak_mb("export", env=service.env) for service in (small, large))
        yield (
            "export's peak memory, the same",
            after / before,
            "<=",
            1.2,
            f"{after:.0f} against {before:.0f} MB",
        )

    with serving(folder / "empty.db", 1) as empty, serving(folder / "1000000.db", 1) as large:
        turns = [request for check in guided_checks(1200) for request in check]
        times = [[seconds(send, each.port, turn) for each in (empty, large)] for turn in turns][90:]
        before, after = (quantiles(each, n=100)[98] for each in zip(*times, strict=True))
        detail = f"{after * 1000:.2f} against {before * 1000:.2f} ms"
        yield "a turn's p99, 1,000,000 messages / empty", after / before, "<=", 1.2, detail
