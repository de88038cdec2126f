import re

from bot.channels.base import Incoming
from bot.channels.sms import SMS
from bot.channels.telegram import TELEGRAM
from bot.turns import take_turn
from storage import search
from tests.bot.helpers import column, text
from tests.fakes.twilio import FARMER
from tests.running import run
from tests.talking import NOW, UNL_1

NEIGHBOR = "+16205550999"


def on_disk(config):
    return b"".join(file.read_bytes() for file in config.db.parent.glob("pumpcheck.db*"))


def test_delete_my_data_leaves_nothing_in_the_files(db, config, admin):
    text(db, config, UNL_1, "call it quokka flats", "zanzibar")
    link = re.search(r"/r/\w+", text(db, config, "report"))[0]
    text(db, config, UNL_1, "call it south", sender=NEIGHBOR)
    admin.post("/console/conversations/1/name", name="Xylo Ranch")
    admin.post("/console/conversations/1/note", note="wombat note")
    search.catch_up(db)
    assert b"zanzibar" in on_disk(config)

    text(db, config, "DELETE MY DATA")
    confirmation = Incoming(FARMER, "y", "sms:SM1")
    farewell = take_turn(db, config, SMS, confirmation, NOW).text
    assert "deleted" in farewell
    assert take_turn(db, config, SMS, confirmation, NOW).text == farewell
    for trace in ("quokka", "zanzibar", "Xylo", "wombat", FARMER[2:], link[3:]):
        assert trace.encode() not in on_disk(config), trace
    assert admin.get(link).status_code == 404
    assert admin.listed(q="south") == [2]
    assert "south" in text(db, config, "pumps", sender=NEIGHBOR)
    assert column(db, "SELECT sum(count) FROM tallies WHERE metric = 'finished'") == [1]


def test_a_telegram_farmer_is_told(db, config):
    text(db, config, "hi", "delete my data", "yes", sender="77", channel=TELEGRAM)
    assert ["deleted" in payload for payload in column(db, "SELECT payload FROM outbox")] == [True]


def test_forget_keeps_an_opt_out(db, config, env, tmp_path):
    text(db, config, UNL_1, "STOP")
    assert run("forget", "(620) 555-0123", env=env, cwd=tmp_path).returncode == 0
    assert column(db, "SELECT count(*) FROM messages") == [0]
    assert text(db, config, "hi") == ""
    assert "no farmer" in run("forget", NEIGHBOR, env=env, cwd=tmp_path).stderr


def test_one_farmer_cannot_see_or_change_another_s_pumps(db, config):
    text(db, config, UNL_1, "call it north pivot")
    for sender, channel in ((NEIGHBOR, SMS), (FARMER, TELEGRAM)):
        for attempt in (
            "pumps",
            "north pivot",
            "rename north pivot to mine",
            "remove north pivot",
            "y",
        ):
            reply = text(db, config, attempt, sender=sender, channel=channel)
            assert "130 acres," not in reply
            assert "70%" not in reply
    assert "north pivot: 70%" in text(db, config, "pumps")
