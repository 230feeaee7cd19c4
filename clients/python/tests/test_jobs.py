"""Jobs, retries and the key."""

import _thread
import json
import time
import urllib.request

import numpy as np

from argmin_client import ArgminError, Client
from support import EXAMPLE, EXAMPLE_SET, KEY, WithService, proxy

ASYNC = {"Prefer": "respond-async"}


def noise(samples, models):
    return np.random.default_rng(0).random((samples, models)) + np.arange(models) / (5 * models)


class Jobs(WithService):
    def listed(self):
        request = urllib.request.Request(f"{self.service.url}/v1/jobs", headers={"Authorization": f"Bearer {KEY}"})
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as response:
            return json.load(response)["jobs"]

    def test_a_job_outlives_a_restart(self):
        losses, restarted = noise(2500, 900), []

        def restart_once(done, total):
            if not restarted:
                restarted.append((done, total))
                self.service.kill()
                _thread.start_new_thread(self.service.start, ())

        result = self.client.confidence_set(losses, objective="min", on_progress=restart_once)
        self.assertLess(*restarted[0])
        np.testing.assert_allclose([model.mean for model in result.models], losses.mean(axis=0))
        self.assertIn(str(losses.mean(axis=0).argmin()), result.confidence_set)
        self.assertIn("of 900 models could be the best", result.report())

    def test_an_interrupt_cancels_the_job(self):
        with self.assertRaises(KeyboardInterrupt):
            self.client.confidence_set(noise(100, 10_000), on_progress=lambda *_: _thread.interrupt_main())
        job = self.client.job(self.listed()[0]["id"])
        self.assertEqual((job.status, job.model_count), ("canceled", 10_000))
        with self.assertRaisesRegex(ArgminError, "was canceled"):
            self.client.result(job.id)

    def test_submit_result_and_cancel(self):
        job = self.client.submit(EXAMPLE)
        self.assertEqual(self.client.result(job.id).confidence_set, EXAMPLE_SET)
        self.assertEqual(self.client.cancel(job.id).result.confidence_set, EXAMPLE_SET)

    def test_a_lost_answer_makes_no_second_job(self):
        before = len(self.listed())
        with proxy(self.service, None, headers=ASYNC) as (url, _):
            self.assertEqual(Client(url, KEY).confidence_set(EXAMPLE).confidence_set, EXAMPLE_SET)
        self.assertEqual(len(self.listed()), before + 1)

    def test_it_waits_as_long_as_it_is_told(self):
        with proxy(self.service, (429, {"Retry-After": "1"}), (502, {})) as (url, seen):
            start = time.monotonic()
            self.assertEqual(Client(url, KEY).confidence_set(EXAMPLE).confidence_set, EXAMPLE_SET)
            self.assertGreaterEqual(time.monotonic() - start, 1.5)
        self.assertEqual([len(seen), len({headers["Idempotency-Key"] for headers, _ in seen})], [3, 1])

    def test_it_gives_up(self):
        with proxy(self.service, *[(503, {"Retry-After": "0"})] * 5) as (url, seen):
            with self.assertRaises(ArgminError) as caught:
                Client(url, KEY, retries=2).confidence_set(EXAMPLE)
        self.assertEqual((caught.exception.status, len(seen)), (503, 3))
        with self.assertRaisesRegex(ArgminError, "No answer from"):
            Client(url, KEY, retries=1000).confidence_set(EXAMPLE)

    def test_the_key_follows_no_redirect(self):
        with proxy(self.service) as (elsewhere, arrived):
            for status in (301, 302, 303, 307, 308):
                with proxy(self.service, *[(status, {"Location": elsewhere})] * 2) as (url, _):
                    for call in (lambda client: client.confidence_set(EXAMPLE), lambda client: client.job("1")):
                        with self.assertRaisesRegex(ArgminError, "redirects to"):
                            call(Client(url, KEY))
        self.assertEqual(arrived, [])

    def test_a_refusal_before_the_end_of_an_upload_is_heard(self):
        for key, status in [("wrong", 401), (KEY, 413)]:
            with self.assertRaises(ArgminError) as caught:
                Client(self.service.url, key, retries=0).confidence_set(np.zeros((1_000_000, 8)))
            self.assertEqual(caught.exception.status, status)

    def test_a_bad_key_or_address_is_refused_unquoted(self):
        for url, key in [(self.service.url, "hidden\nkey"), ("http://me:hidden@127.0.0.1", None), ("127.0.0.1", None)]:
            with self.assertRaises(ValueError) as caught:
                Client(url, key)
            self.assertNotIn("hidden", str(caught.exception))
