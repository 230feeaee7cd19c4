"""Compares scikit-learn classifiers on a held-out set, with no service to set up."""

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
fitted = {name: model.fit(train, train_labels) for name, model in classifiers.items()}

with Client.local() as client:
    result = client.compare(fitted, test, test_labels, metric="macro-f1", method="softmin-calibrated", margin=0.02)

print("Could be the best:", ", ".join(result.confidence_set))
print(result.to_pandas()[["mean", "gap_at_least", "gap_at_most", "within_margin"]].round(3))
