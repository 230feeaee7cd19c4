"""A real service, and small servers that stand before it."""

import atexit
import contextlib
import functools
import http.client
import http.server
import os
import re
import shutil
import subprocess
import tempfile
import threading
import unittest
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

from argmin_client import ArgminWarning, Client

ROOT = Path(__file__).resolve().parents[3]
EXAMPLE = ROOT / "examples/losses.csv"
EXAMPLE_SET = ["boosting", "random-forest", "neural-net"]
FRAME = pd.read_csv(EXAMPLE)
NAMES = list(FRAME.columns)
KEY = "secret"


class Service:
    def __init__(self, **settings):
        self.folder = Path(tempfile.mkdtemp(prefix="argmin-test-"))
        self.settings = settings
        self.port = 0
        self.start()
        self.url = f"http://127.0.0.1:{self.port}"

    def start(self):
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("ARGMIN_")}
        own = {"HOST": "127.0.0.1", "PORT": str(self.port), "LOG_LEVEL": "error", "ARGMIN_API_KEYS": KEY}
        self.process = subprocess.Popen(
            ["node", ROOT / "dist/src/cli/main.js", "serve"],
            env={**inherited, **own, "ARGMIN_DATA_DIR": str(self.folder / "data"), **self.settings},
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
        )
        addresses = (re.search(r"listening on http.*:(\d+)", line) for line in self.process.stdout)
        self.port = int(next(filter(None, addresses))[1])

    def kill(self):
        self.process.kill()
        self.process.communicate()

    def close(self):
        self.kill()
        shutil.rmtree(self.folder)


@functools.cache
def shared_service():
    service = Service(ARGMIN_MAX_BYTES="20000000")
    atexit.register(service.close)
    return service


class WithService(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.service = shared_service()
        cls.client = Client(cls.service.url, KEY)


class WithFrames(WithService):
    """A warning that no test expects is an error."""

    def setUp(self):
        caught = warnings.catch_warnings()
        caught.__enter__()
        self.addCleanup(caught.__exit__, None, None, None)
        warnings.simplefilter("error", ArgminWarning)

    def ask(self, data, **options):
        return self.client.confidence_set(data, **{"objective": "min", **options})

    def assert_means(self, result, frame=FRAME):
        self.assertEqual([model.name for model in result.models], [str(name) for name in frame.columns])
        np.testing.assert_allclose([model.mean for model in result.models], frame.astype(float).mean(), rtol=1e-12)


@contextlib.contextmanager
def proxy(service, *steps, headers={}):
    """Answers its first requests with the steps, each a status and headers, and relays the rest under /argmin.

    A step of None relays its request and loses the answer.
    """
    seen, waiting = [], list(steps)

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            seen.append((self.headers, body))
            step = waiting.pop(0) if waiting else "relay"
            if isinstance(step, tuple):
                return self.answer(*step, b"")
            with contextlib.closing(http.client.HTTPConnection("127.0.0.1", service.port)) as onward:
                onward.request(self.command, self.path[len("/argmin"):], body, {**self.headers, **headers})
                response = onward.getresponse()
                content = response.read()
            if step:
                self.answer(response.status, {}, content)

        do_POST = do_GET

        def answer(self, status, fields, content):
            self.send_response(status)
            for name, value in {**fields, "Content-Length": len(content)}.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(content)

        def log_message(self, *_):
            pass

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/argmin", seen
        finally:
            server.shutdown()
