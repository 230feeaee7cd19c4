"""Connections that are slow, cut or refused early, on real sockets."""

import contextlib
import socket
import ssl
import subprocess
import tempfile
import threading
import time
import unittest
from pathlib import Path
from unittest import mock

import numpy as np

from argmin_client import ArgminError, Client

LARGE = np.zeros((500_000, 8))
JOB = b'{"id": "7", "progress": {"done": 0, "total": 1}}'
TOO_LARGE = b'{"code": "request-too-large", "detail": "Too large."}'


def answer(status, content):
    return b"HTTP/1.1 %d Said\r\nServer: test\r\nContent-Length: %d\r\n\r\n%s" % (status, len(content), content)


@contextlib.contextmanager
def serving(*steps, tls=None):
    """Gives each connection, once its headers are read, to the next step, with the length of its body."""
    def serve():
        for step in steps:
            connection = listener.accept()[0]
            # An answer that is held back would be lost when the connection is reset.
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            connection = tls.wrap_socket(connection, server_side=True) if tls else connection
            with connection, connection.makefile("rwb") as stream:
                headers = dict(line.partition(b":")[::2] for line in iter(stream.readline, b"\r\n"))
                step(stream, int(headers.get(b"Content-Length", 0)))

    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 2**16)
        threading.Thread(target=serve, daemon=True).start()
        yield f"{'https' if tls else 'http'}://127.0.0.1:{listener.getsockname()[1]}"


def saying(content):
    return lambda stream, _: stream.write(content)


class Connections(unittest.TestCase):
    def test_an_upload_may_take_longer_than_the_timeout(self):
        def read_slowly(stream, length):
            for _ in range(24):
                time.sleep(0.05)
                length -= len(stream.read(2**20))
            stream.read(length)
            stream.write(answer(202, JOB))

        with serving(read_slowly) as url:
            self.assertEqual(Client(url, timeout=1, retries=0).submit(LARGE).id, "7")

    def test_silence_ends_an_upload_and_a_refusal_before_it_is_heard(self):
        for content, code in [(b"", "unreachable"), (answer(413, TOO_LARGE), "request-too-large")]:
            ended = threading.Event()

            def stop_reading(stream, _):
                stream.write(content)
                stream.flush()
                ended.wait()

            with serving(stop_reading) as url, self.assertRaises(ArgminError) as caught:
                Client(url, timeout=1 if content else 0.1, retries=0).submit(LARGE)
            ended.set()
            self.assertEqual(caught.exception.code, code)

    def test_an_early_refusal_is_heard_over_tls(self):
        with tempfile.TemporaryDirectory() as folder:
            key, certificate = Path(folder, "key.pem"), Path(folder, "certificate.pem")
            subprocess.run([
                "openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes",
                "-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate,
            ], check=True, capture_output=True)
            tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            tls.load_cert_chain(certificate, key)
            trusting = mock.patch.dict("os.environ", SSL_CERT_FILE=str(certificate))
            with trusting, serving(saying(answer(413, TOO_LARGE)), tls=tls) as url:
                with self.assertRaises(ArgminError) as caught:
                    Client(url, retries=0).submit(LARGE)
        self.assertEqual((caught.exception.status, caught.exception.code), (413, "request-too-large"))

    @mock.patch("argmin_client.transport._FIRST_PAUSE_SECONDS", 0)
    def test_an_answer_that_is_cut_anywhere_is_asked_for_again(self):
        whole = answer(200, JOB)
        for cut in range(len(whole)):
            with self.subTest(whole[:cut]), serving(saying(whole[:cut]), saying(whole)) as url:
                self.assertEqual(Client(url, retries=1).job("7").id, "7")
