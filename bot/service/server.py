"""The whole service under gunicorn."""

import gc
import logging
import socket
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from gunicorn.app.base import BaseApplication

from bot import logs
from bot.config import Config
from bot.service.background import Background
from bot.service.webhooks import Webhooks
from storage.database import Store


def _accept_only_when_spoken_to(arbiter: Any) -> None:
    """A browser opens spare connections and says nothing on them, and each would hold a worker."""
    if hasattr(socket, "TCP_DEFER_ACCEPT"):
        for listener in arbiter.LISTENERS:
            listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_DEFER_ACCEPT, 600)


# Sync workers: threaded ones had a far worse p99. The timeout allows for the largest spreadsheet.
GUNICORN_SETTINGS = {
    "worker_class": "sync",
    "timeout": 120,
    "graceful_timeout": 30,
    "control_socket_disable": True,
    "when_ready": _accept_only_when_spoken_to,
}


def create_app(config: Config, store: Store) -> WSGIApplication:
    """The pages are built when first asked for, so a worker that only takes texts stays small."""
    webhooks = Webhooks(config, store)
    paths = {rule.rule for rule in webhooks.url_map.iter_rules()}

    @cache
    def pages() -> WSGIApplication:
        from bot.site.app import create_site

        return create_site(config, store)

    def app(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        return (webhooks if environ["PATH_INFO"] in paths else pages())(environ, start_response)

    return app


class Gunicorn(BaseApplication):
    def __init__(self, build: Callable[[], WSGIApplication], **settings: Any) -> None:
        self._build, self._settings = build, GUNICORN_SETTINGS | settings
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._settings.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        return self._build()


def serve(config: Config, store: Store, host: str, port: int, workers: int) -> None:
    background: list[Background] = []

    def redact_own_log(_arbiter: object) -> None:
        logging.getLogger("gunicorn.error").handlers = [logs.handler(config)]

    def start_background(_worker: object) -> None:
        gc.freeze()  # what was imported never needs collecting
        background.append(Background(config, store))
        background[0].start()

    def stop_background(_arbiter: object, _worker: object) -> None:
        for thread in background:
            thread.stop()
        store.close()

    Gunicorn(
        lambda: create_app(config, store),
        bind=f"[{host}]:{port}" if ":" in host else f"{host}:{port}",
        workers=workers,
        on_starting=redact_own_log,
        post_worker_init=start_background,
        worker_exit=stop_background,
    ).run()
