"""A private service leaves nothing behind, however it ends."""

import contextlib
import gc
import os
import select
import signal
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import numpy as np

from argmin_client import ArgminError, Client
from support import EXAMPLE, EXAMPLE_SET, ROOT

# The service holds this script's descriptor, so that its end shows there as the end of a pipe.
WATCHED = f'#!/bin/sh\nexec node "{ROOT}/dist/src/cli/main.js" "$@" 9>"$(dirname "$0")/alive"\n'
INTERRUPTED = f"""
import os, signal, sys
from argmin_client import Client
client = Client.local()
signal.signal(signal.SIGINT, lambda *_: None)
os.killpg(0, signal.SIGINT)
if os.fork() == 0:
    sys.exit()
os.wait()
print(client.confidence_set({str(EXAMPLE)!r}).confidence_set, flush=True)
os.fork()
sys.stdin.read()
"""


class Local(unittest.TestCase):
    def setUp(self):
        stack = contextlib.ExitStack()
        self.addCleanup(stack.close)
        self.temporary, self.bin = (Path(stack.enter_context(tempfile.TemporaryDirectory())) for _ in range(2))
        stack.enter_context(mock.patch("tempfile.tempdir", str(self.temporary)))
        path = f"{self.bin}{os.pathsep}{os.environ['PATH']}"
        stack.enter_context(mock.patch.dict("os.environ", ARGMIN_THREADS="1", TMPDIR=str(self.temporary), PATH=path))
        os.mkfifo(self.bin / "alive")
        self.alive = os.open(self.bin / "alive", os.O_RDONLY | os.O_NONBLOCK)
        self.addCleanup(os.close, self.alive)
        self.install(WATCHED)

    def install(self, script):
        (self.bin / "argmin").write_text(script)
        (self.bin / "argmin").chmod(0o700)

    def assert_left(self, count, wait=0):
        has_ended = bool(select.select([self.alive], [], [], wait)[0])
        self.assertEqual((int(not has_ended), len(list(self.temporary.iterdir()))), (count, count))

    def test_it_is_private_and_ends_with_its_block_though_a_job_runs(self):
        theirs = {"ARGMIN_REDIS_URL": "unusable", "ARGMIN_BASE_PATH": "/x", "ARGMIN_DATA_DIR": str(self.bin / "data")}
        with mock.patch.dict("os.environ", theirs), Client.local() as client:
            result = client.confidence_set(EXAMPLE)
            self.assertEqual(result.confidence_set, EXAMPLE_SET)
            self.assertRegex(client._service.url, r"^http://127\.0\.0\.1:\d+$")
            with self.assertRaises(ArgminError) as caught:
                Client(client._service.url).confidence_set(EXAMPLE)
            self.assertEqual(caught.exception.status, 401)
            client.submit(np.random.default_rng(0).random((100, 5000)), objective="min")
            self.assert_left(1)
        self.assert_left(0)
        self.assertFalse((self.bin / "data").exists())
        with self.assertRaisesRegex(ArgminError, "ended with its `with` block"):
            result.report()

    def test_it_lasts_while_a_result_needs_it_and_is_cleared_away_though_killed(self):
        client = Client.local()
        result, pid = client.confidence_set(EXAMPLE), client._service._process.pid
        del client
        gc.collect()
        self.assert_left(1)
        os.kill(pid, signal.SIGKILL)
        with self.assertRaisesRegex(ArgminError, "has ended, with code -9"):
            result.report()
        del result
        gc.collect()
        self.assert_left(0)

    def test_it_outlasts_an_interrupt_and_a_fork_but_not_a_killed_interpreter(self):
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "start_new_session": True}
        with subprocess.Popen([sys.executable, "-c", INTERRUPTED], **pipes) as python:
            self.assertEqual(python.stdout.readline(), f"{EXAMPLE_SET}\n")
            self.assert_left(1)
            python.kill()
            self.assert_left(0, wait=60)

    def test_it_says_why_it_cannot_start(self):
        for script, settings, message in [
            (WATCHED, {"PATH": str(self.temporary)}, "no `argmin` command.*npm install -g"),
            (WATCHED, {"ARGMIN_THREADS": "many"}, "did not start.*ARGMIN_THREADS must be"),
            ("#!/bin/sh\necho \"argmin: Unknown option '--temporary'\" >&2", {}, "older than this client"),
            ("#!/bin/sh\nexec cat", {}, "gave no address within 0.1 seconds"),
        ]:
            self.install(script)
            with mock.patch.dict("os.environ", settings), self.assertRaisesRegex(ArgminError, message):
                Client.local(timeout=0.1 if "cat" in script else 120)
            self.assertEqual(list(self.temporary.iterdir()), [])

    def test_the_service_takes_no_folder_that_exists(self):
        (self.temporary / "kept").touch()
        command = ["argmin", "serve", "--temporary", self.temporary]
        ended = subprocess.run(command, input="", capture_output=True, text=True)
        self.assertRegex(ended.stderr, "already exists")
        self.assertEqual((ended.returncode, os.listdir(self.temporary)), (2, ["kept"]))
