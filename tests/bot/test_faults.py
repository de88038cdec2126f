"""No acknowledged message is lost, and none is applied twice."""

import socket
import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from bot.service import health
from bot.service.background import OUTBOX_BEAT, POLLER_BEAT
from bot.service.webhooks import Webhooks
from storage import meta, outbox
from storage.database import Store
from storage.migrations import VERSION
from tests.bot.helpers import column
from tests.bot.load import kill_under_load
from tests.fakes.twilio import FARMER, TOKEN, signed, texts_in
from tests.running import PUBLIC_URL, Service, query, run
from tests.talking import L885


@pytest.fixture
def sms_only(service):
    del service.env["TELEGRAM_BOT_TOKEN"]
    return service


def test_kill_9_under_load(sms_only, twilio):
    assert kill_under_load(sms_only, twilio, rounds=4) >= 4 * len(L885)


def test_deliveries_at_the_same_moment(sms_only):
    service = sms_only.start(workers=3)
    with ThreadPoolExecutor(6) as pool:
        for number in range(15):
            sender = f"+162055501{number:02}"
            service.text("hi", sender=sender)
            same = pool.map(lambda _, s=sender: service.text("122", sender=s, sid=s), range(6))
            assert len(set(same)) == 1
            list(
                pool.map(lambda body, s=sender: service.text(body, sender=s), ["300 ft", "22 psi"])
            )
            assert "5/8" in service.text("800", sender=sender)
    assert service.query("SELECT count(*) FROM messages") == [(15 * 10,)]


def post(hooks, body, sid):
    form, headers = signed(f"{PUBLIC_URL}/sms", body, sid=sid)
    return hooks.post("/sms", data=form, headers=headers)


def test_a_full_disk(hooks, db):
    """The page limit makes SQLite fail just as a full disk does, with SQLITE_FULL."""
    post(hooks, "hi", "SM0")
    db.execute(f"PRAGMA max_page_count = {column(db, 'PRAGMA page_count')[0]}")
    statuses = [post(hooks, "?" * 1500, f"SM{at}").status_code for at in range(1, 9)]
    assert set(statuses) == {200, 503}
    assert column(db, "SELECT count(*) FROM messages") == [2 + 2 * statuses.count(200)]
    db.execute("PRAGMA max_page_count = 1000000")
    assert [post(hooks, "?" * 1500, f"SM{at}").status_code for at in range(1, 9)] == [200] * 8
    assert column(db, "SELECT count(*) FROM messages") == [18]


def test_an_opt_in_that_cannot_be_stored_is_not_acknowledged(hooks, db):
    post(hooks, "STOP", "SM0")
    db.execute(
        "CREATE TRIGGER failing BEFORE UPDATE OF opted_out ON farmers WHEN NOT new.opted_out"
        " BEGIN SELECT abs(-9223372036854775808); END"  # an overflow, to raise OperationalError
    )
    assert post(hooks, "START", "SM1").status_code == 503
    db.execute("DROP TRIGGER failing")
    assert post(hooks, "START", "SM1").status_code == 200
    assert column(db, "SELECT opted_out FROM farmers") == [0]


def test_a_locked_database(config, store, monkeypatch):
    monkeypatch.setattr(health, "_LOCK_WAIT_SECONDS", 0.05)
    impatient = Store(config.db, lock_wait=0.05)
    hooks = Webhooks(config, impatient).test_client()
    post(hooks, "hi", "SM0")
    with closing(sqlite3.connect(config.db)) as other:
        other.execute("BEGIN IMMEDIATE")
        assert post(hooks, "122", "SM1").status_code == 503
        assert hooks.get("/healthz").json["problems"] == ["the database cannot be written"]
    assert "122 acres. 2/8" in texts_in(post(hooks, "122", "SM1").text)[0]
    impatient.close()


def test_services_starting_together_on_an_unmigrated_database(env, tmp_path, telegram):
    services = [Service(env, tmp_path) for _ in range(3)]
    try:
        for service in services:
            service.launch()
        for service, body, step in zip(services, L885, ("1/8", "2/8", "3/8"), strict=False):
            assert step in service.wait().text(body)
        assert services[0].query("SELECT count(*) FROM _sqlite_migrations") == [(VERSION,)]
        assert telegram.poll <= 1, "more than one poller"
    finally:
        for service in services:
            service.kill()


def test_sigterm_finishes_the_turn_in_hand_and_the_log_is_clean(sms_only):
    service = sms_only.start(workers=1)
    with (
        closing(sqlite3.connect(service.env["PUMPCHECK_DB"], timeout=30)) as other,
        ThreadPoolExecutor() as pool,
    ):
        other.execute("BEGIN IMMEDIATE")
        waiting = pool.submit(service.text, "my secret words")
        time.sleep(1.5)  # the worker is now waiting for the lock
        service.process.terminate()
        time.sleep(0.3)
        other.rollback()
        assert "1/8" in waiting.result()
    assert service.process.wait(60) == 0
    assert not any(word in service.log.read_text() for word in (TOKEN, FARMER[2:], "secret words"))


def test_a_backup_under_load_is_consistent(sms_only, tmp_path):
    service = sms_only.start()
    service.text("hi")  # or a quick backup could find nothing
    with ThreadPoolExecutor(2) as pool:
        backing_up = pool.submit(run, "backup", "copy.db", env=service.env, cwd=tmp_path)
        number = 0
        while not backing_up.done():
            service.text("hi", sender=f"+1620{(number := number + 1):07}")
    assert backing_up.result().returncode == 0
    ((farmers, messages),) = query(
        tmp_path / "copy.db", "SELECT (SELECT count(*) FROM farmers), count(*) FROM messages"
    )
    assert messages == 2 * farmers > 0
    assert "running" in run("restore", "copy.db", env=service.env, cwd=tmp_path).stderr


def test_health(hooks, config, db):
    now = time.time()
    health.start_clock(config, now)
    assert hooks.get("/healthz").status_code == 200
    for beat, words in ((POLLER_BEAT, "poller"), (OUTBOX_BEAT, "outbox")):
        meta.put(db, beat, now - 90)
        response = hooks.get("/healthz")
        assert response.status_code == 503
        assert words in response.text
    health.start_clock(config, now)
    outbox.add(db, "sms", FARMER, "text", {}, now - 400)
    assert hooks.get("/healthz").json["problems"] == ["the outbox has stalled"]


def test_silent_connections_hold_no_worker(sms_only):
    service = sms_only.start(workers=1)
    with socket.create_connection(("127.0.0.1", service.port)):
        assert "1/8" in service.text("hi")
