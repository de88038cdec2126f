"""SMS through Twilio, going out by its API."""

import asyncio

import requests
from twilio.base.exceptions import TwilioException, TwilioRestException
from twilio.http.http_client import TwilioHttpClient
from twilio.rest import Client

from bot.channels.base import OptedOut, Permanent, Retry
from bot.channels.sms import OPTED_OUT_ERROR, status_url
from bot.config import Config, Twilio
from storage.outbox import Item

TIMEOUT_SECONDS = 10


def client(twilio: Twilio, timeout: float = TIMEOUT_SECONDS) -> Client:
    http = TwilioHttpClient(pool_connections=False, timeout=timeout)
    made = Client(twilio.account_sid, twilio.auth_token, http_client=http)
    if twilio.api_url:
        made.region = made.edge = None  # either would rewrite the host
        made.api.base_url = twilio.api_url
    return made


class SmsSender:
    # A US local number sends about a segment a second, and Twilio queues what comes faster.
    seconds_between_sends = 0.1
    seconds_between_sends_to_one = 0.0

    def __init__(self, config: Config, twilio: Twilio, timeout: float = TIMEOUT_SECONDS) -> None:
        self._config, self._from, self._client = config, twilio.from_number, client(twilio, timeout)

    async def send(self, item: Item) -> str:
        return await asyncio.to_thread(self._send, item)

    def _send(self, item: Item) -> str:
        scheme, colon, _number = item.address.rpartition(":")  # as in whatsapp:+1...
        try:
            message = self._client.messages.create(
                to=item.address,
                from_=scheme + colon + self._from.rpartition(":")[2],
                body=item.payload["text"],
                status_callback=status_url(self._config, item.message_id),
            )
        except TwilioRestException as error:
            cause = f"Twilio error {error.code or error.status}"
            if error.code == OPTED_OUT_ERROR:
                raise OptedOut(cause) from None
            # A 401 is mended by the operator, and the message should still be there then.
            passing = error.status in (401, 408, 429) or error.status >= 500
            raise (Retry(cause) if passing else Permanent(cause)) from None
        except (requests.RequestException, TwilioException, ValueError) as error:
            raise Retry(f"no answer from Twilio ({type(error).__name__})") from None
        return str(message.sid)
