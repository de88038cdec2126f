"""SMS through Twilio, coming in: signed webhooks, answered with TwiML."""

from collections.abc import Mapping

from sqlite_utils import Database

from bot import guards
from bot.channels import gsm
from bot.channels.base import Channel, Incoming
from bot.config import Config
from flows.messages import MAX_TEXT_LENGTH
from storage import farmers, messages
from storage.database import transaction

OPTED_OUT_ERROR = 21610
_OPT_OUT_KEYWORDS = frozenset(
    {"STOP", "STOPALL", "UNSUBSCRIBE", "CANCEL", "END", "QUIT", "REVOKE", "OPTOUT"}
)


class Sms(Channel):
    name = "sms"
    is_remote = True
    first_status = "accepted"

    def render(self, text: str) -> str:
        return gsm.to_gsm(text)[:MAX_TEXT_LENGTH]

    def afford(self, db: Database, config: Config, text: str, now: float) -> bool:
        return guards.spend(db, config.daily_segments, gsm.segments(text), now)


SMS = Sms()


def is_carrier_opt_out(text: str) -> bool:
    return text.strip().upper() in _OPT_OUT_KEYWORDS


def decode(form: Mapping[str, str]) -> Incoming | None:
    address, sid, text = form.get("From"), form.get("MessageSid"), form.get("Body", "")
    if not address or not sid:
        return None
    keyword = form.get("OptOutType", "").upper()  # only with Advanced Opt-Out
    return Incoming(
        address,
        "start" if keyword == "START" and text.strip().lower() != "yes" else text,
        f"sms:{sid}",
        media=form.get("NumMedia", "0") not in ("", "0"),
        shown=text,
        opts_out=keyword == "STOP" or is_carrier_opt_out(text),
        answered_by_carrier=keyword == "HELP",
    )


def status_url(config: Config, message_id: int | None) -> str | None:
    """A reply sent as TwiML has no Twilio id that we know, so its callback carries ours."""
    return f"{config.public_url}/sms/status?message={message_id}" if message_id else None


def record_status(db: Database, form: Mapping[str, str], our_id: int | None) -> None:
    sid, code = form.get("MessageSid") or form.get("SmsSid", ""), form.get("ErrorCode", "")
    status = (form.get("MessageStatus") or form.get("SmsStatus", "")).lower()
    with transaction(db):
        message_id = our_id or messages.with_provider_id(db, sid)
        if message_id:
            messages.advance_status(db, message_id, status, code and f"Twilio error {code}", sid)
        if code == str(OPTED_OUT_ERROR):
            address = messages.recipient(db, message_id) if message_id else None
            farmers.opt_out(db, SMS.name, address or form.get("To", ""))
