"""Races five imaginary models on up to 1,000 questions, and pays only for those that are still in."""

import os
import random

from argmin_client import Client

ACCURACIES = {"tiny": 0.35, "small": 0.55, "medium": 0.68, "large": 0.8, "large-tuned": 0.86}
questions = [f"q{number}" for number in range(1000)]


def evaluate(model, batch):
    """Your evaluation goes here: whether the model gets each question of the batch right."""
    return [random.Random(f"{model}/{question}").random() < ACCURACIES[model] for question in batch]


client = Client(os.environ.get("ARGMIN_URL", "http://127.0.0.1:3000"), os.environ.get("ARGMIN_API_KEY"))
# Keep these on disk, and pass them as paid= to go on after a stop.
paid = []
result = client.race(ACCURACIES, questions, evaluate, objective="max", planned_samples=1000, on_values=paid.extend)

print("Could be the best:", ", ".join(result.confidence_set))
print(f"Paid for {len(paid)} of {len(ACCURACIES) * len(questions)} evaluations.")
