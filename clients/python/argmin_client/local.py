"""A private service. It runs for as long as its standard input is open, and so cannot outlive this process."""

import contextlib
import os
import queue
import re
import secrets
import shutil
import subprocess
import tempfile
import threading
import weakref
from typing import IO, Optional

from .errors import refusal

_STOP_SECONDS = 10
_INSTALL = (
    "With Node 20.19 or later, run `npm install -g git+REPOSITORY_URL` with the address of argmin-service's "
    "repository, or `npm install && npm link` in a clone of it."
)
_inputs: "weakref.WeakSet[IO[bytes]]" = weakref.WeakSet()


def _let_go() -> None:
    """A forked child would hold the pipes open."""
    for pipe in _inputs:
        pipe.close()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_let_go)


def _listen(output: IO[bytes], said: list[str], addresses: "queue.SimpleQueue[Optional[str]]") -> None:
    """Reads to the end, so that the service never waits on a full pipe."""
    with output:
        for line in output:
            said.append(line.decode(errors="replace"))
            found = re.search(r"listening on (http://\S+)", said[-1])
            if found:
                addresses.put(found[1])
    addresses.put(None)


def _stop(process: "subprocess.Popen[bytes]", pipe: IO[bytes], folder: str, owner: int) -> None:
    if os.getpid() != owner:
        return
    pipe.close()
    try:
        process.wait(_STOP_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
    # A service that was killed has left it.
    shutil.rmtree(folder, ignore_errors=True)


class LocalService:
    def __init__(self, timeout: float) -> None:
        command = shutil.which("argmin")
        if command is None:
            raise refusal(503, "no-local-service", f"There is no `argmin` command on the PATH. {_INSTALL}")
        self.key = secrets.token_hex(24)
        settings = {
            "HOST": "127.0.0.1", "PORT": "0", "LOG_LEVEL": "silent", "ARGMIN_API_KEYS": self.key,
            "ARGMIN_BASE_PATH": "", "ARGMIN_DRAIN_SECONDS": "0",
        }
        folder = os.path.join(tempfile.gettempdir(), f"argmin-{secrets.token_hex(8)}")
        # In a session of its own, it is spared the interrupt that is meant for a notebook's cell.
        self._process = subprocess.Popen(
            [command, "serve", "--temporary", folder], env={**os.environ, **settings}, bufsize=0,
            stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        assert self._process.stdin
        _inputs.add(self._process.stdin)
        self._owner = os.getpid()
        self.stop = weakref.finalize(self, _stop, self._process, self._process.stdin, folder, self._owner)
        try:
            self.url = self._address(command, timeout)
        except BaseException:
            self.stop()
            raise

    def _address(self, command: str, timeout: float) -> str:
        said: list[str] = []
        addresses: "queue.SimpleQueue[Optional[str]]" = queue.SimpleQueue()
        threading.Thread(target=_listen, args=(self._process.stderr, said, addresses), daemon=True).start()
        with contextlib.suppress(queue.Empty):
            address = addresses.get(timeout=timeout)
            if address:
                return address
        cause = "".join(said).strip() or f"it gave no address within {timeout} seconds."
        advice = f" It is older than this client. {_INSTALL}" if "'--temporary'" in cause else ""
        raise refusal(503, "no-local-service", f"{command} did not start: {cause}{advice}")

    def check(self) -> None:
        """Once it has ended, its port may be anyone's."""
        if not self.stop.alive:
            detail = "The local service ended with its `with` block. Ask, and fetch reports, inside the block."
            raise refusal(503, "no-local-service", detail)
        if os.getpid() == self._owner and self._process.poll() is not None:
            detail = f"The local service has ended, with code {self._process.returncode}. Call Client.local() again."
            raise refusal(503, "no-local-service", detail)
