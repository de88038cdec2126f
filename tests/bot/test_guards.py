from dataclasses import replace

from bot import guards
from tests.bot.helpers import column, text
from tests.talking import DAY, L885, NOW


def test_a_flood_gets_one_notice_then_silence_and_is_saved_up_to_the_cap(db, config, monkeypatch):
    monkeypatch.setattr(guards, "MOST_SAVED_UNANSWERED", 20)
    replies = [text(db, config, "?", now=NOW + at) for at in range(150)]
    assert all(replies[:120])
    assert "stay quiet" in replies[120]
    assert not any(replies[121:])
    assert column(db, "SELECT count(*) FROM messages WHERE sender = 'farmer'") == [140]
    assert text(db, config, "hi", sender="+16205550124", now=NOW + 150)
    assert "122 acres" in text(db, config, "122", now=NOW + 602)


def test_stop_is_heard_in_a_flood(db, config):
    text(db, config, *["?"] * 125, "stop texting me", now=NOW)
    assert column(db, "SELECT opted_out FROM farmers") == [1]


def test_a_loop_with_an_auto_responder_ends(db, config):
    for at, away in enumerate(["I'm driving. Back in 30 minutes", "Thanks", "Call me at 555-0100"]):
        sender, replies = f"+1620555020{at}", 0
        while text(db, config, away, sender=sender, now=NOW + 60 * replies):
            replies += 1
            assert replies < 16
        assert "1/8" in text(db, config, "new", sender=sender, now=NOW + 3600)


def test_the_daily_budget(db, config):
    config = replace(config, daily_segments=3)
    assert [bool(text(db, config, each, now=NOW)) for each in L885[:4]] == [True] * 3 + [False]
    assert column(db, "SELECT text FROM messages ORDER BY id")[-1] == "22"
    assert column(db, "SELECT attention FROM conversations") == [1]
    assert "22 psi. 4/8" in text(db, config, "22", now=NOW + DAY)
