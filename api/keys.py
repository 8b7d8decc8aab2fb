"""API keys, and the passes that let a browser follow links on behalf of one."""

import hashlib
import hmac
import time
from dataclasses import dataclass, field

from services.model.errors import InputError

PASS_COOKIE = "portante_pass"
PASS_LIFE_S = 12 * 3_600


@dataclass(frozen=True)
class Key:
    owner: str
    digest: bytes = field(repr=False)  # of one length, so that a comparison does not betray the key's

    def issue_pass(self) -> str:
        """A link cannot carry a header, so the web page gets this as a cookie. It only reads, and dies with the key."""
        return self.pass_until(str(int(time.time()) + PASS_LIFE_S))

    def pass_until(self, expiry: str) -> str:
        return f"{expiry}.{hmac.digest(self.digest, expiry.encode(), 'sha256').hex()}"


class Keys:
    """The `name:key` pairs of PORTANTE_API_KEYS. Keys of one name share their jobs, so a key can be replaced."""

    def __init__(self, setting: str) -> None:
        self._keys = [_parse(pair) for pair in setting.split(",") if pair.strip()]
        if setting.strip() and not self._keys:
            raise InputError("PORTANTE_API_KEYS holds no key: write name:key pairs, separated by commas.")
        if len({key.digest for key in self._keys}) < len(self._keys):
            raise InputError("PORTANTE_API_KEYS holds the same key twice: give each name a key of its own.")

    def __bool__(self) -> bool:
        return bool(self._keys)

    def of_header(self, authorization: str) -> Key | None:
        scheme, _, secret = authorization.partition(" ")
        digest = _digest(secret.strip())
        matches = [key for key in self._keys if hmac.compare_digest(key.digest, digest)]
        return matches[0] if matches and scheme.lower() == "bearer" else None

    def of_pass(self, token: str) -> Key | None:
        expiry = token.partition(".")[0]
        matches = [key for key in self._keys if hmac.compare_digest(key.pass_until(expiry).encode(), token.encode())]
        return matches[0] if matches and int(expiry) > time.time() else None


def _parse(pair: str) -> Key:
    owner, _, secret = (part.strip() for part in pair.partition(":"))
    if not (owner and secret and secret.isascii()):
        raise InputError("PORTANTE_API_KEYS is wrong: write name:key pairs, separated by commas, with keys in ASCII.")
    return Key(owner, _digest(secret))


def _digest(secret: str) -> bytes:
    return hashlib.sha256(secret.encode()).digest()
