"""Telegram's Bot API, with its limits enforced."""

import itertools
import json
import time

import requests

from tests.fakes.server import HANG_UP, SILENCE, Fake

TOKEN, CHAT = "123456:telegram-test-token-0123456789", 7001002003
ME = {"id": 123456, "is_bot": True, "first_name": "Pumpcheck", "username": "pumpcheck_test_bot"}


class FakeTelegram(Fake):
    """With `deliver_to` set, updates are posted there; otherwise they wait to be polled."""

    def __init__(self):
        super().__init__()
        self.sent, self.waiting, self.faults, self.blocked = [], [], [], set()
        self.taps, self.commands, self.webhook, self.deliver_to = {}, {}, {}, None
        self.attempts, self.refuse_photos, self.poll = 0, False, 0
        self.ids = itertools.count(1000)
        self.settings = {"TELEGRAM_BOT_TOKEN": TOKEN, "PUMPCHECK_TELEGRAM_API_URL": self.url}

    def message(self, text, chat=CHAT, language="en", kind="private", **parts):
        user = {"id": chat, "is_bot": False, "first_name": "F", "language_code": language}
        message = {"message_id": next(self.ids), "date": 1, "chat": {"id": chat, "type": kind}}
        return message | {"from": user} | parts | ({} if text is None else {"text": text})

    def push(self, **content):
        update = {"update_id": next(self.ids), **content}
        if self.deliver_to:
            secret = {"X-Telegram-Bot-Api-Secret-Token": self.webhook["secret_token"]}
            assert requests.post(self.deliver_to, json=update, headers=secret, timeout=30).ok
        else:
            with self.lock:
                self.waiting.append(update)
                self.lock.notify_all()
        return update

    def tap(self, sent, label):
        rows = sent["reply_markup"]["inline_keyboard"]
        (button,) = (button for row in rows for button in row if button["text"] == label)
        message = self.message(sent["text"], sent["chat"], reply_markup=sent["reply_markup"])
        tap = {"id": str(next(self.ids)), "from": message["from"], "chat_instance": "1"}
        self.taps[tap["id"]] = "open"
        self.push(callback_query=tap | {"message": message, "data": button["callback_data"]})

    def of_kind(self, method):
        return [each for each in self.sent if each["method"] == method]

    def handle(self, method, path, headers, fields):
        token, _, name = path.removeprefix("/bot").partition("/")
        if token != TOKEN:
            return _error(401, "Unauthorized")
        with self.lock:
            if name.startswith("send"):
                return self._send(name, fields)
            if name == "getUpdates":
                return self._get_updates(fields)
            if name == "answerCallbackQuery":
                self.taps[fields["callback_query_id"]] = "answered"
            elif name == "setMyCommands":
                self.commands[fields.get("language_code", "")] = json.loads(fields["commands"])
            elif name in ("setWebhook", "deleteWebhook"):
                self.webhook = fields if name == "setWebhook" else {}
                if fields.get("drop_pending_updates") == "true":
                    self.broken.append("updates were dropped")
            elif name == "getWebhookInfo":
                info = {"has_custom_certificate": False, "pending_update_count": 0}
                return _ok(info | {"url": self.webhook.get("url", "")})
            elif name != "getMe":
                self.broken.append(f"unknown method {name}")
            return _ok(ME if name == "getMe" else True)

    def _get_updates(self, fields):
        if self.webhook:
            return _error(409, "Conflict: a webhook is set")
        self.poll = mine = self.poll + 1
        self.lock.notify_all()
        offset = int(fields.get("offset", 0))
        self.waiting = [update for update in self.waiting if update["update_id"] >= offset]
        self.lock.wait_for(
            lambda: self.waiting or self.closing.is_set() or self.poll != mine,
            int(fields.get("timeout", 0)),
        )
        return _ok(self.waiting[:100]) if self.poll == mine else _error(409, "Conflict: two polls")

    def _send(self, name, fields):
        self.attempts += 1
        chat, now = int(fields["chat_id"]), time.monotonic()
        if self.faults:
            fault = self.faults.pop(0)
            return fault if fault in (SILENCE, HANG_UP) else _error(fault, "trouble")
        if chat in self.blocked:
            return _error(403, "Forbidden: bot was blocked by the user")
        if name == "sendPhoto" and self.refuse_photos:
            return _error(400, "Bad Request: IMAGE_PROCESS_FAILED")
        recent = [each for each in self.sent if now - each["at"] < 0.9]
        if len(recent) >= 30 or any(each["chat"] == chat for each in recent):
            return _error(429, "Too Many Requests")
        markup = json.loads(fields.get("reply_markup", "{}"))
        data = [b["callback_data"] for row in markup.get("inline_keyboard", ()) for b in row]
        text, most = (
            (fields["text"], 4096) if name == "sendMessage" else (fields.get("caption", "x"), 1024)
        )
        if not 0 < len(text.encode("utf-16-le")) // 2 <= most or any(
            len(d.encode()) > 64 for d in data
        ):
            self.broken.append(f"past a limit: {fields}")
            return _error(400, "Bad Request")
        self.sent.append(fields | {"method": name, "chat": chat, "at": now, "reply_markup": markup})
        return _ok(
            {"message_id": next(self.ids), "date": 1, "chat": {"id": chat, "type": "private"}}
        )


def _ok(result):
    return 200, {"ok": True, "result": result}


def _error(status, words):
    wait = {"parameters": {"retry_after": 1}} if status == 429 else {}
    return status, {"ok": False, "error_code": status, "description": words, **wait}
