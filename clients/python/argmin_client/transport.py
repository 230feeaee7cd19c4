"""HTTP with patience. A call is repeated as it stands, so each must be safe to repeat."""

import email.utils
import http.client
import io
import json
import random
import re
import socket
import ssl
import time
import uuid
from typing import Any, Callable, Iterator, Mapping, NamedTuple, Optional, Sequence
from urllib.parse import quote, urlsplit

from .errors import ArgminError, refusal

_PASSING_STATUSES = (429, 502, 503, 504)
_FIRST_PAUSE_SECONDS = 0.25
_LONGEST_PAUSE_SECONDS = 30
_CUTS = (
    ConnectionResetError, ConnectionAbortedError, BrokenPipeError, ssl.SSLEOFError, ssl.SSLZeroReturnError,
    http.client.IncompleteRead,
)
_PIECE_BYTES = 2**16


class Body(NamedTuple):
    type: str
    parts: list[bytes]


def form(fields: Sequence[tuple[str, str]], files: Sequence[tuple[Optional[str], bytes]]) -> Body:
    boundary = uuid.uuid4().hex
    named = [(f'name="{quote(name)}"', text.encode()) for name, text in fields]
    for file, content in files:
        filename = "" if file is None else f"; filename*=UTF-8''{quote(file, safe='', errors='replace')}"
        named.append((f'name="file"{filename}', content))
    parts = []
    for names, content in named:
        parts += [f"--{boundary}\r\nContent-Disposition: form-data; {names}\r\n\r\n".encode(), content, b"\r\n"]
    return Body(f"multipart/form-data; boundary={boundary}", [*parts, f"--{boundary}--\r\n".encode()])


def _pause(retry_after: Optional[str], attempt: int) -> float:
    """Retry-After is in seconds, or a date. Without it the pauses double."""
    date = email.utils.parsedate_tz(retry_after or "")
    if re.fullmatch(r"\d+", retry_after or ""):
        seconds = float(retry_after or 0)
    elif date:
        seconds = max(0, email.utils.mktime_tz(date) - time.time())
    else:
        seconds = min(_LONGEST_PAUSE_SECONDS, _FIRST_PAUSE_SECONDS * 2 ** min(attempt, 16))
    # Clients that were turned away together should not come back together.
    return seconds * random.SystemRandom().uniform(1, 1.25)


def _parse(content: bytes) -> dict[str, Any]:
    try:
        fields = json.loads(content)
    except ValueError:
        return {}
    return fields if isinstance(fields, dict) else {}


def _pieces(body: Body) -> Iterator[memoryview]:
    """A socket's timeout limits each write as a whole, so it limits the silence only if the writes are short."""
    for part in map(memoryview, body.parts):
        for start in range(0, len(part), _PIECE_BYTES):
            yield part[start:start + _PIECE_BYTES]


class _WholeLines(io.BufferedReader):
    def readline(self, size: Optional[int] = -1) -> bytes:
        line = super().readline(size)
        if not line.endswith(b"\n") and len(line) != size:
            raise ConnectionResetError("the connection was closed before the answer was whole")
        return line


class _Response(http.client.HTTPResponse):
    """http.client would take the end of the connection for the end of the headers."""

    def begin(self) -> None:
        self.fp = _WholeLines(self.fp.detach())
        super().begin()


class Transport:
    def __init__(self, url: str, api_key: Optional[str], retries: int, timeout: float) -> None:
        self._url = urlsplit(url)
        if self._url.scheme not in ("http", "https") or not self._url.hostname or "@" in self._url.netloc:
            raise ValueError("The service's address must look like http://127.0.0.1:3000, with no password.")
        key = (api_key or "").strip()
        # http.client would refuse such a key too, but would quote it in the error.
        if re.search("[^ -~]", key):
            raise ValueError("The API key must be one line of plain ASCII.")
        self._headers = {"Authorization": f"Bearer {key}"} if key else {}
        self._retries = retries
        self._timeout = timeout
        # An address that has never answered is more likely wrong than restarting, so nobody is kept waiting on it.
        self._has_answered = False
        # Raises if the service is known to be gone for good.
        self.check: Callable[[], None] = lambda: None

    def json(
        self, path: str, body: Optional[Body] = None, headers: Mapping[str, str] = {}, patient: bool = True
    ) -> dict[str, Any]:
        """A result, a job or a reading. With a body the call is a POST."""
        fields = _parse(self.send(path, body, {"Accept": "application/json", **headers}, patient))
        if fields.keys().isdisjoint(("confidenceSet", "progress", "suggestions")):
            raise self._unexpected(502, "answered, and not as argmin-service does")
        return fields

    def send(self, path: str, body: Optional[Body], headers: Mapping[str, str], patient: bool = True) -> bytes:
        attempt = 0
        while True:
            self.check()
            retry_after = None
            try:
                response, content = self._exchange(path, body, headers, self._timeout if patient else 5)
            except (OSError, http.client.HTTPException) as failure:
                error = refusal(503, "unreachable", f"No answer from {self._url.geturl()}: {failure}.")
                is_passing = self._has_answered or isinstance(failure, _CUTS)
            else:
                self._has_answered = True
                if 200 <= response.status < 300:
                    return content
                error, retry_after = self._error_of(response, content), response.getheader("Retry-After")
                is_passing = response.status in _PASSING_STATUSES
            if not (is_passing and patient and attempt < self._retries):
                raise error
            time.sleep(_pause(retry_after, attempt))
            attempt += 1

    def _exchange(
        self, path: str, body: Optional[Body], headers: Mapping[str, str], timeout: float
    ) -> tuple[http.client.HTTPResponse, bytes]:
        """http.client follows no redirect, and so the key goes to this address alone."""
        kind = http.client.HTTPSConnection if self._url.scheme == "https" else http.client.HTTPConnection
        connection = kind(self._url.netloc, timeout=timeout)
        connection.response_class = _Response
        about = {"Content-Type": body.type, "Content-Length": str(sum(map(len, body.parts)))} if body else {}
        try:
            connection.connect()
            try:
                target = f"{self._url.path.rstrip('/')}/{path}"
                connection.request("POST" if body else "GET", target, _pieces(body) if body else None, {
                    **self._headers, **about, **headers
                })
            except OSError as failure:
                # A large upload may be refused before its end, and the refusal says why.
                if isinstance(failure, socket.timeout):
                    # The silence has been waited out: only a refusal that is already here counts.
                    connection.sock.settimeout(0.01)
            response = connection.getresponse()
            return response, response.read()
        finally:
            connection.close()

    def _error_of(self, response: http.client.HTTPResponse, content: bytes) -> ArgminError:
        fields = _parse(content)
        if "code" in fields and "detail" in fields:
            return ArgminError({**fields, "status": response.status})
        if 300 <= response.status < 400:
            place = response.getheader("Location")
            return self._unexpected(response.status, f"redirects to {place!r}. If you trust that, use its address")
        return self._unexpected(response.status, f"answered {response.status}, and not as argmin-service does")

    def _unexpected(self, status: int, what: str) -> ArgminError:
        return refusal(status, "unexpected-response", f"{self._url.geturl()} {what}.")
