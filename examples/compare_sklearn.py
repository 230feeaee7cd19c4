"""Compares scikit-learn classifiers on a held-out set."""

import os

from sklearn.datasets import load_digits
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import RidgeClassifier
from sklearn.model_selection import train_test_split
from sklearn.naive_bayes import GaussianNB
from sklearn.neighbors import KNeighborsClassifier
from sklearn.svm import SVC

from argmin_client import Client

train, test, train_labels, test_labels = train_test_split(*load_digits(return_X_y=True), test_size=0.5, random_state=0)
classifiers = {
    "svm": SVC(),
    "neighbours": KNeighborsClassifier(3),
    "forest": RandomForestClassifier(random_state=0),
    "ridge": RidgeClassifier(),
    "naive-bayes": GaussianNB(),
}
# Right or wrong on each sample, and on samples that no model was fitted on.
right = {name: model.fit(train, train_labels).predict(test) == test_labels for name, model in classifiers.items()}

client = Client(os.environ.get("ARGMIN_URL", "http://127.0.0.1:3000"), os.environ.get("ARGMIN_API_KEY"))
result = client.confidence_set(right, method="softmin-calibrated", objective="max", margin=0.02)

print("Could be the best:", ", ".join(result.confidence_set))
print(result.to_pandas()[["mean", "gap_at_least", "gap_at_most", "within_margin"]].round(3))
