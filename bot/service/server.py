"""The whole service under gunicorn."""

import gc
import logging
import os
import socket
import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from gunicorn.app.base import BaseApplication

from bot import logs
from bot.config import Config
from bot.service.background import Background
from bot.service.webhooks import Webhooks
from bot.service.workers import Crew, Lane, Worker
from flows import conversation
from storage.database import Store

_FILES = rb"POST /console/rate|\S+ [^\s?]+\.(csv|xlsx|pdf)[\s?]"


def _accept_only_when_spoken_to(arbiter: Any) -> None:
    """A browser opens spare connections and says nothing on them, and each would hold a worker."""
    if hasattr(socket, "TCP_DEFER_ACCEPT"):
        for listener in arbiter.LISTENERS:
            listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_DEFER_ACCEPT, 600)


# Sync workers: threaded ones had a far worse p99.
GUNICORN_SETTINGS = {
    "worker_class": "sync",
    "timeout": 60,
    "graceful_timeout": 30,
    "control_socket_disable": True,
    "when_ready": _accept_only_when_spoken_to,
}


def create_app(config: Config, store: Store) -> WSGIApplication:
    """The pages are built when first asked for, so a worker that only takes texts stays small."""
    webhooks = Webhooks(config, store)
    paths = {rule.rule for rule in webhooks.url_map.iter_rules()}
    building = threading.Lock()

    @cache
    def pages() -> WSGIApplication:
        from bot.web import create_site

        return create_site(config, store)

    def app(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if environ["PATH_INFO"] in paths:
            return webhooks(environ, start_response)
        with building:
            site = pages()
        return site(environ, start_response)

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


@dataclass(eq=False)
class _BackgroundJob:
    """In a process of its own, since it draws the pictures and PDFs that go by Telegram."""

    config: Config
    store: Store

    def run_in(self, worker: Worker) -> None:
        background = Background(self.config, self.store)
        background.start()
        try:
            while worker.goes_on():
                time.sleep(0.2)
        finally:
            background.stop()


def _get_ready(arbiter: Any) -> None:
    """Before any fork, so that the processes share one matcher and a new one has it at once.

    The port is already open, so a text that comes meanwhile waits and is not refused.
    """
    _accept_only_when_spoken_to(arbiter)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # a fork keeps no threads
    conversation.warm_up()
    gc.freeze()  # none of this needs collecting, and a collection would copy its pages


def _hang_up(worker: Any, _request: Any, environ: WSGIEnvironment, response: Any) -> None:
    """Gunicorn waits up to 2 s for the client to close, lest unread bytes spoil the answer.

    A webhook that answered 200 has read them all, and the next text should not wait.
    """
    is_taken = response and response.status_code == 200 and environ["REQUEST_METHOD"] == "POST"
    if is_taken and worker.job is None:
        environ["gunicorn.socket"].close()


def serve(config: Config, store: Store, host: str, port: int, workers: int) -> None:
    def redact_own_log(_arbiter: object) -> None:
        logging.getLogger("gunicorn.error").handlers = [logs.handler(config)]

    # Pages write, and texts wait for a writer, so pages are kept apart from the long computations.
    lanes = [Lane(_FILES, niceness=19), Lane(b"", niceness=5)]
    crew = Crew(workers, lanes, _BackgroundJob(config, store))
    Gunicorn(
        lambda: create_app(config, store),
        bind=f"[{host}]:{port}" if ":" in host else f"{host}:{port}",
        worker_class=Worker,
        workers=crew.size,
        on_starting=redact_own_log,
        when_ready=_get_ready,
        post_request=_hang_up,
        pre_fork=crew.assign,
        worker_exit=lambda _arbiter, _worker: store.close(),
    ).run()
