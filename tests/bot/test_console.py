import csv
import io
import re
import time

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from bot.channels.telegram import TELEGRAM
from bot.console import accounts
from bot.service.webhooks import Webhooks
from storage import agents
from tests.bot.helpers import Browser, column, text
from tests.talking import DAY, L885, UNL_1

GOOD = UNL_1.replace("5500", "4000")
PUBLIC = {
    "/",
    "/privacy",
    "/terms",
    "/console/login",
    "/static/<path:filename>",
    "/r/<token>",
    "/r/<token>.pdf",
}


def number(n):
    return f"+162055501{n:02}"


def test_nothing_private_answers_without_a_login(site, db, config, store):
    text(db, config, UNL_1)
    stranger = Browser(site)
    private = [rule for rule in site.url_map.iter_rules() if rule.rule not in PUBLIC]
    assert len(private) >= 20
    for rule in private:
        path = re.sub(r"<any.*?>", "csv", re.sub(r"<int:\w+>", "1", rule.rule))
        for method in rule.methods - {"HEAD", "OPTIONS"}:
            response = stranger.get(path) if method == "GET" else stranger.post(path, reply="hi")
            assert response.status_code == 302, rule
            assert response.location.startswith("/console/login"), rule
    assert column(db, "SELECT count(*) FROM audit_log") == [0]
    hooks = {rule.rule for rule in Webhooks(config, store).url_map.iter_rules()}
    assert hooks == {"/sms", "/sms/status", "/telegram", "/healthz"}
    assert stranger.get("/demo/console").status_code == 404


def test_cookies_policy_and_csrf(site, admin, db, config):
    text(db, config, "hi")
    response = Browser(site).log_in("east")
    assert all(
        flag in response.headers["Set-Cookie"] for flag in ("Secure", "HttpOnly", "SameSite")
    )
    assert "default-src 'none'" in response.headers["Content-Security-Policy"]
    forged = admin.client.post("/console/conversations/1/review", base_url="https://localhost")
    assert forged.status_code == 400
    away = Browser(site).post(
        "/console/login?next=//example.com", username="east", password="a long enough password"
    )
    assert away.location == "/console/"


def test_guessing_is_throttled(site, db):
    guesser = Browser(site)
    assert [guesser.log_in("east", "wrong").status_code for _ in range(6)] == [401] * 5 + [429]
    assert guesser.log_in("EAST").status_code == 429
    assert guesser.log_in("west").status_code == 302
    accounts.set_password(db, "east", "another password")
    assert guesser.log_in("east", "another password").status_code == 302


@pytest.mark.parametrize("how", ["removed", "new password", "logged out"])
def test_a_login_ends(log_in, db, how):
    east = log_in("east")
    cookie = east.client.get_cookie("pumpcheck").value
    if how == "removed":
        agents.remove(db, agents.named(db, "east")["id"])
        accounts.add(db, "east", "the same name again", is_admin=False)
    elif how == "new password":
        accounts.set_password(db, "east", "another password")
    else:
        east.post("/console/logout")
    east.client.set_cookie("pumpcheck", cookie)
    assert east.get("/console/").status_code == 302


def test_the_inbox_opens_on_what_needs_attention(admin, db, config):
    scripts = [
        [GOOD],
        [UNL_1],
        ["hi", "agent"],
        ["hi", "a", "b", "c"],
        [UNL_1.replace("5500", "900")],
        ["hi"],
    ]
    for at, script in enumerate(scripts):
        text(db, config, *script, sender=number(at))
    text(db, config, "hi", "122", sender="77", channel=TELEGRAM, now=time.time() - 2 * DAY)
    assert admin.listed() == [5, 4, 3, 2, 7]
    assert admin.listed(status="all", sort="excess")[:2] == [2, 1]
    assert admin.listed(channel="telegram") == [7]
    assert admin.listed(
        status="all", to=time.strftime("%Y-%m-%d", time.localtime(time.time() - DAY))
    ) == [7]
    assert admin.listed(status="all", flow="test") == []

    admin.get("/console/conversations/2")
    assert 2 not in admin.listed(status="unread")
    admin.post("/console/conversations/2/review")
    admin.post("/console/conversations/1/reopen")
    assert admin.listed() == [5, 4, 3, 1, 7]
    text(db, config, "agent", sender=number(1))
    assert admin.listed()[0] == 2

    page = admin.get("/console/overview").text
    assert re.search(
        r"<strong>2</strong> season checks.*\$5,478.*give up.*Lift.*>c</a>", page, re.S
    )


def test_search_and_paging(admin, db, config):
    for at in range(30):
        text(db, config, f"hello tumbleweed{'s' * (at == 3)}", sender=number(at))
    admin.post("/console/conversations/7/name", name="Al Peña")
    assert admin.listed(q="tumbleweeds") == [4]
    assert len({*admin.listed(q="tumble"), *admin.listed(q="tumble", page=2)}) == 30
    assert admin.listed(q="(620) 555-0112") == admin.listed(q="0112", sort="excess") == [13]
    assert admin.listed(q="peña") == admin.listed(q="al") == [7]
    for odd in ('"', "*", "a AND", "NEAR(", "'; --", "\0", "%", " ", "-"):
        assert admin.get("/console/", q=odd, sort="excess").status_code == 200
    for bad in ({"status": "x"}, {"from": "soon"}, {"owner": "²"}, {"q": "x" * 201}):
        assert admin.get("/console/", **bad).status_code == 400
    assert admin.get(f"/console/conversations/{10**30}").status_code == 404


def test_agents_see_only_their_own_and_unassigned_farmers(log_in, admin, db, config):
    for at in range(3):
        text(db, config, f"{UNL_1} tumbleweed", sender=number(at))
    ids = {name: str(agents.named(db, name)["id"]) for name in ("east", "west")}
    east = log_in("east")
    admin.post("/console/conversations/1/assign", owner=ids["west"])
    east.post("/console/conversations/2/assign", owner=ids["east"])
    assert east.post("/console/conversations/3/assign", owner=ids["west"]).status_code == 400
    text(db, config, "new", "junk", sender=number(0))

    assert east.listed(status="all") == east.listed(q="tumbleweed") == [3, 2]
    assert east.listed(q="0100") == east.listed(status="all", owner=ids["west"]) == []
    assert number(0) not in east.get("/console/export.csv", status="all").text
    assert "junk" not in east.get("/console/overview").text
    assert "<strong>2</strong> season" in east.get("/console/overview").text
    for path in ("conversations/1", "conversations/4", "farmers/1", "results/1", "results/1.pdf"):
        assert east.get(f"/console/{path}").status_code == 404
        assert admin.get(f"/console/{path}").status_code == 200
    assert east.post("/console/conversations/1/reply", reply="x", nonce="1").status_code == 404
    assert east.get("/console/log").status_code == 403


def test_a_reply_is_sent_once_and_quiets_the_bot(admin, db, config):
    text(db, config, *L885[:2])
    for _ in range(2):
        admin.post("/console/conversations/1/reply", reply="I’ll call at 3", nonce="n")
    assert column(db, "SELECT payload FROM outbox") == ['{"text": "I\'ll call at 3"}']
    for chatter in ("300", "should I go electric?", "test came back bad", "thanks"):
        assert text(db, config, chatter) == ""
    assert admin.listed() == [1]
    admin.post("/console/conversations/1/hand_back")
    assert "300 ft lift" in text(db, config, "300")

    admin.post("/console/conversations/1/reply", reply="and again", nonce="m")
    assert "22 psi" in text(db, config, "22", now=time.time() + DAY + 1)
    admin.post("/console/conversations/1/reply", reply="once more", nonce="o")
    assert "air line" in text(db, config, "AIRLINE")
    assert "300 ft" in text(db, config, "300")
    assert column(db, "SELECT action FROM audit_log") == ["replied"] * 3


def test_a_refused_reply_keeps_its_words(admin, db, config):
    text(db, config, "hi")
    response = admin.post("/console/conversations/1/reply", reply="w" * 1601, nonce="n")
    assert (response.status_code, "w" * 1601 in response.text) == (400, True)
    text(db, config, "STOP")
    assert "opted out" in admin.post("/console/conversations/1/reply", reply="x", nonce="n").text
    assert column(db, "SELECT count(*) FROM outbox") == [0]


def test_a_correction_keeps_the_original(admin, db, config):
    text(db, config, UNL_1, "call it home", "repair 5000")
    for bad in ("12O", "well is 400 deep", "9000", "45 psi"):
        assert (
            admin.post("/console/conversations/1/correct", field="lift_ft", value=bad).status_code
            == 400
        )
    assert (
        admin.post("/console/conversations/1/correct", field="fuel", value="electric").status_code
        == 400
    )
    admin.post("/console/conversations/1/correct", field="lift_ft", value="150")
    page = admin.get("/console/conversations/1").text
    # 69.76 x 265.5 / 240.5
    assert all(
        words in page
        for words in ("rates 77%", "rates 70%", "(was 125 ft lift)", "corrected by admin")
    )
    assert "home: 77%" in text(db, config, "pumps")
    assert "lift_ft: 150" in admin.get("/console/log").text
    assert "77%" in admin.get("/console/farmers/1").text


def test_a_report_link(site, db, config):
    text(db, config, *L885, "REPAIR 12000")
    link, reader = re.search(r"/r/\w{32}", text(db, config, "report"))[0], Browser(site)
    pdf = PdfReader(io.BytesIO(reader.get(f"{link}.pdf").data))
    assert len(pdf.pages) == 1
    for words in (reader.get(link).text, pdf.pages[0].extract_text()):
        # 8,349 x UNL's 4.10 for 5 years at 7%.
        assert all(each in words for each in ("58%", "$8,349", "$21,910", "$34,232", "Rogers"))
        assert "555" not in words.replace(link, "")  # its random digits may hold anything
    assert (
        "norma de Nebraska"
        in reader.get(re.search(r"/r/\w+", text(db, config, "español", "informe"))[0]).text
    )
    text(db, config, "revoke report")
    assert reader.get(link).status_code == reader.get(f"{link}.pdf").status_code == 404


def test_a_farmer_s_words_stay_text(admin, db, config):
    text(db, config, UNL_1, "call it =cmd() <script>x</b>", "<script>alert(1)</script>")
    admin.post("/console/conversations/1/name", name="=HYPERLINK(1)<script>")
    for path in ("", "conversations/1", "farmers/1", "overview"):
        assert "<script>" not in admin.get(f"/console/{path}").text
    text(db, config, "lift 130")
    assert "<script>" not in admin.get("/console/results/2").text
    assert (
        "<script>x</b>"
        in PdfReader(io.BytesIO(admin.get("/console/results/2.pdf").data)).pages[0].extract_text()
    )

    (row,) = csv.DictReader(admin.get("/console/export.csv").text.lstrip("\ufeff").splitlines())
    assert (row["name"][:3], row["pump"][:3], row["lift_ft"]) == ("'=H", "'=c", "130.0")
    cells = load_workbook(io.BytesIO(admin.get("/console/export.xlsx").data)).active[2]
    assert {cell.data_type for cell in cells if "=" in str(cell.value)} == {"s"}
    assert column(db, "SELECT action FROM audit_log") == ["exported"] * 2


def test_the_flyer(admin, db):
    db.execute("INSERT INTO meta VALUES ('telegram name', 'pumpcheck_test_bot')")
    page = admin.get("/console/flyer").text
    assert "(620) 555-0100" in page
    assert page.count('class="segno"') == 3


def test_an_unbelievable_rating_is_not_drawn_as_good(admin, db, config):
    text(db, config, UNL_1.replace("5500", "1800"), "y")
    page = admin.get("/console/results/1").text
    assert ("not believable" in page, ">good<" in page) == (True, False)
