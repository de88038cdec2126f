"""Settings, from the environment or a `.env` file. docs/reference.md lists them."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

from dotenv import dotenv_values

from flows.messages import Settings

_TWILIO = ("TWILIO_ACCOUNT_SID", "TWILIO_AUTH_TOKEN", "TWILIO_FROM_NUMBER")
_FORMS = {
    "TWILIO_ACCOUNT_SID": (r"AC\w+", "start with AC, as on the Twilio console"),
    "TWILIO_AUTH_TOKEN": (r"[!-~]+", "hold no spaces"),
    "TWILIO_FROM_NUMBER": (r"(whatsapp:)?\+\d{7,15}|\d{5,6}", "look like +16205550100"),
    "TELEGRAM_BOT_TOKEN": (r"\d+:[\w-]+", "look like 123456:ABC-def, as BotFather gave it"),
    "TELEGRAM_WEBHOOK_SECRET": (r"[\w-]{1,256}", "be up to 256 letters, digits, _ or -"),
    "PUMPCHECK_PROGRAM_NAME": (r"[^\x00-\x1f]{1,60}", "be one line of up to 60 characters"),
    "PUMPCHECK_SECRET_KEY": (r".{16,}", "be at least 16 characters"),
    "PUMPCHECK_DAILY_SEGMENTS": (r"\d{1,9}", "be a whole number"),
}


class BadSetting(Exception):
    """The message is one line that names the setting, and never shows a secret."""


@dataclass(frozen=True)
class Twilio:
    account_sid: str
    auth_token: str = field(repr=False)
    from_number: str
    api_url: str = ""


@dataclass(frozen=True)
class Telegram:
    token: str = field(repr=False)
    webhook_secret: str = field(default="", repr=False)
    api_url: str = ""


@dataclass(frozen=True)
class Config:
    db: Path
    public_url: str = ""
    settings: Settings = field(default_factory=Settings)
    twilio: Twilio | None = None
    telegram: Telegram | None = None
    daily_segments: int | None = None
    contact: str = ""
    secret_key: str = field(default="", repr=False)

    @property
    def link_base(self) -> str:
        """Where a report link points; with no public address, `serve`'s own default."""
        return self.public_url or "http://127.0.0.1:8000"

    @property
    def polls_telegram(self) -> bool:
        return self.telegram is not None and not self.telegram.webhook_secret

    @property
    def sending_channels(self) -> list[str]:
        return ["sms"] * bool(self.twilio) + ["telegram"] * bool(self.telegram)


def load() -> Config:
    """The environment wins over `.env` in the current folder."""
    try:
        from_file = dotenv_values(".env", encoding="utf-8-sig", interpolate=False)
    except (OSError, UnicodeError) as error:
        raise BadSetting(f".env cannot be read as UTF-8 text ({type(error).__name__}).") from error
    return parse({**{name: value or "" for name, value in from_file.items()}, **os.environ})


def parse(given: Mapping[str, str]) -> Config:
    env = {name: value.strip() for name, value in given.items() if value.strip()}
    for name, (form, rule) in _FORMS.items():
        if name in env and not re.fullmatch(form, env[name], re.ASCII):
            raise BadSetting(f"{name} must {rule}.")
    needs = [(name, other) for name in _TWILIO for other in (*_TWILIO, "PUMPCHECK_PUBLIC_URL")]
    needs.append(("TELEGRAM_WEBHOOK_SECRET", "TELEGRAM_BOT_TOKEN"))
    needs.append(("TELEGRAM_WEBHOOK_SECRET", "PUMPCHECK_PUBLIC_URL"))
    for name, needed in needs:
        if name in env and needed not in env:
            raise BadSetting(f"{needed} is not set, and {name} needs it.")

    twilio = telegram = None
    twilio_url, telegram_url = (_url(env, f"PUMPCHECK_{n}_API_URL") for n in ("TWILIO", "TELEGRAM"))
    if _TWILIO[0] in env:
        twilio = Twilio(env[_TWILIO[0]], env[_TWILIO[1]], env[_TWILIO[2]], twilio_url)
    if token := env.get("TELEGRAM_BOT_TOKEN"):
        telegram = Telegram(token, env.get("TELEGRAM_WEBHOOK_SECRET", ""), telegram_url)
    default, budget = Settings(), env.get("PUMPCHECK_DAILY_SEGMENTS")
    return Config(
        db=Path(env.get("PUMPCHECK_DB", "pumpcheck.db")).expanduser().absolute(),
        public_url=_url(env, "PUMPCHECK_PUBLIC_URL"),
        settings=Settings(
            env.get("PUMPCHECK_PROGRAM_NAME", default.program_name),
            _number(env, "PUMPCHECK_LOAN_YEARS", default.years, 0.25, 50),
            _number(env, "PUMPCHECK_LOAN_INTEREST_PCT", default.interest_pct, 0, 40),
        ),
        twilio=twilio,
        telegram=telegram,
        daily_segments=None if budget is None else int(budget),
        contact=env.get("PUMPCHECK_CONTACT", ""),
        secret_key=env.get("PUMPCHECK_SECRET_KEY", ""),
    )


def _url(env: Mapping[str, str], name: str) -> str:
    url = env.get(name, "").rstrip("/")
    try:
        parts = urlsplit(url)
        sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        sound = False
    if url and (not sound or re.search(r"[\s?#]", url)):
        raise BadSetting(f"{name} must be an address like https://pumps.example.org.")
    return url


def _number(env: Mapping[str, str], name: str, default: float, low: float, high: float) -> float:
    try:
        if low <= (value := float(env.get(name, default))) <= high:
            return value
    except ValueError:
        pass
    raise BadSetting(f"{name} must be a number from {low} to {high}.")
