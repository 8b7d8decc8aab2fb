"""What every request passes before a byte of its body is read, and every response on its way out."""

import ipaddress
import re
from dataclasses import dataclass

from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from api.keys import PASS_COOKIE, Key, Keys
from api.problems import problem
from worker.settings import Settings

NO_OWNER = ""  # owns the jobs of a service without keys; no key can have this name
_HOST = re.compile(r"(?:\[(?P<ipv6>[0-9a-f:]+)\]|(?P<name>[a-z0-9.-]+))(?::\d+)?")
_DEFAULT_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


@dataclass(frozen=True)
class Gate:
    """Refuses strangers, and leaves the caller's name in the request's state as `owner`."""

    app: ASGIApp
    keys: Keys

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return

        async def send_with_defaults(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _DEFAULT_HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        answer = self._refusal(HTTPConnection(scope)) or self.app
        await answer(scope, receive, send_with_defaults)

    def _refusal(self, request: HTTPConnection) -> Response | None:
        if not self.keys:
            request.state.owner = NO_OWNER
            if _is_local(request.headers):
                return None
            return problem(403, "Without API keys the service answers only its own pages on localhost.")
        if key := self._key_of(request):
            request.state.owner = key.owner
        elif request.scope["path"].startswith("/v1/"):
            detail = "Send a valid API key as `Authorization: Bearer KEY`."
            return problem(401, detail, {"WWW-Authenticate": "Bearer"})
        return None

    def _key_of(self, request: HTTPConnection) -> Key | None:
        if authorization := request.headers.get("authorization"):
            return self.keys.of_header(authorization)
        if request.scope["method"] == "GET":
            return self.keys.of_pass(request.cookies.get(PASS_COOKIE, ""))
        return None


def _is_local(headers: Headers) -> bool:
    """Any site that the user visits can make the browser call localhost, or rebind its own name to it."""
    host = headers.get("host", "").lower()
    parts = _HOST.fullmatch(host)
    if not parts or not is_loopback(parts["ipv6"] or parts["name"]):
        return False
    return headers.get("origin") in (None, f"http://{host}")


@dataclass(frozen=True)
class ExplainTooLarge:
    """Starlette refuses a long body in plain text, past all exception handlers."""

    app: ASGIApp
    settings: Settings

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        replaced = False

        async def send_or_replace(message: Message) -> None:
            nonlocal replaced
            if message["type"] == "http.response.start" and message["status"] == 413:
                replaced = True
                await self._explanation()(scope, receive, send)
            elif not replaced:
                await send(message)

        await self.app(scope, receive, send_or_replace)

    def _explanation(self) -> Response:
        return problem(
            413,
            f"The service takes a model of up to {self.settings.max_upload_mb:g} MB and a brief of up to "
            f"{self.settings.max_brief_mb:g} MB: send the model as .ifczip, or export the structure alone.",
        )
