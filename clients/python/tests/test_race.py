import json
import random
from collections import Counter

import numpy as np
import pandas as pd

from argmin_client import ArgminError, Client
from support import KEY, WithService, proxy

SKILLS = {"9": 0.2, "b, c": 0.9, "1": 0.5, "d": 0.75}
SAMPLES = [f"q{number}" for number in range(400)]


def value_of(model, sample):
    return random.Random(model + sample).random() < SKILLS[model]


class Races(WithService):
    def race(self, calls, stop_at=None, **more):
        def evaluate(model, batch):
            if len(calls) == stop_at:
                raise KeyboardInterrupt
            calls.extend((model, sample) for sample in batch)
            return [value_of(model, sample) for sample in batch]

        given = {"models": SKILLS, "samples": SAMPLES, "evaluate": evaluate, "objective": "max", **more}
        return self.client.race(**given)

    def test_it_pays_up_to_each_exit_and_agrees_with_the_whole_table(self):
        calls, looks = [], []
        result = self.race(calls, on_progress=looks.append)
        order = [sample for model, sample in calls if model == "b, c"]
        whole = {model: [value_of(model, sample) for sample in order] for model in SKILLS}
        expected = self.client.confidence_set(whole, method="sequential", objective="max")
        self.assertEqual((result.json["models"], result.confidence_set), (expected.json["models"], ["b, c"]))
        paid_to = {one.name: -20 * (-(one.excluded_at or result.race.samples_used) // 20) for one in result.models}
        self.assertEqual(Counter(model for model, _ in calls), paid_to)
        self.assertNotEqual(order, SAMPLES[:len(order)])
        self.assertEqual(len(looks), len(order) / 20)
        self.assertIn("Every model on all 400 samples would take 1,600", result.report())

    def test_it_resumes_and_pays_for_nothing_twice(self):
        undisturbed, calls, paid = [], [], []
        expected = self.race(undisturbed, planned_samples=90)
        with self.assertRaises(KeyboardInterrupt):
            self.race(calls, stop_at=120, planned_samples=90, on_values=paid.extend)
        result = self.race(calls, planned_samples=90, concurrency=3, paid=json.loads(json.dumps(paid)))
        self.assertEqual((result.json, sorted(calls)), (expected.json, sorted(undisturbed)))

    def test_values_that_are_labelled_go_to_their_samples(self):
        def by_sample(model, batch):
            return {sample: value_of(model, sample) for sample in sorted(batch)}

        expected = self.race([], planned_samples=40).json
        for evaluate in [by_sample, lambda *given: pd.Series(by_sample(*given))]:
            self.assertEqual(self.race([], planned_samples=40, evaluate=evaluate).json, expected)
        paid, tops = [], {"a": 20, "b": 40}
        self.client.race(
            tops, range(20), lambda model, batch: pd.Series(batch) / tops[model], objective="max", on_values=paid.extend
        )
        self.assertEqual([one.value for one in paid], [one.sample / tops[one.model] for one in paid])

    def test_a_long_race_sends_little(self):
        # Each model has the same values in another order, so none is better.
        values = np.random.default_rng(0).permuted(np.tile([0.0, 1.0], (10, 2500)), axis=1)
        paid = []
        with proxy(self.service) as (url, seen):
            result = Client(url, KEY).race(
                map(str, range(10)), range(5000), lambda model, batch: values[int(model), batch], objective="max",
                alpha=1e-6, batch_size=500, on_values=paid.extend,
            )
        self.assertEqual((result.race.evaluations, len(paid)), (50_000, 50_000))
        np.testing.assert_allclose([model.mean for model in result.models], 0.5)
        # With the usual batch of 20, each of these looks stands for 25 that are no larger.
        self.assertLess(25 * sum(len(bytes(headers)) + len(body) for headers, body in seen), 5_000_000)

    def test_refusals(self):
        for more, kind, message in [
            ({"objective": "most"}, ArgminError, "objective must be"),
            ({"objective": None}, ValueError, "objective"),
            ({"value_range": (1, 0)}, ArgminError, "smaller number first"),
            ({"models": ["a"]}, ArgminError, "at least 2"),
            ({"models": ["a", "a"]}, ValueError, "each different"),
            ({"planned_samples": 401}, ValueError, "planned_samples"),
            ({"paid": [("x", 0, 1)]}, ValueError, "no such pair"),
            ({"evaluate": lambda *_: [1]}, ArgminError, "on 20 samples gave 1 values"),
            ({"evaluate": lambda *_: [2] * 20, "concurrency": 2}, ArgminError, r"on sample \d+ is 2, and must be"),
            ({"evaluate": lambda *_: [None] * 20}, ArgminError, "is None"),
        ]:
            calls, paid = [], []
            with self.subTest(message), self.assertRaisesRegex(kind, message):
                self.race(calls, on_values=paid.extend, **more)
            self.assertEqual((calls, paid), ([], []))
