"""Metrics, losses of fitted models, holes and battles. Expected values are scikit-learn's own, or NumPy's."""

import typing

import numpy as np
import pandas as pd
from sklearn import metrics
from sklearn.datasets import make_classification, make_regression
from sklearn.linear_model import LinearRegression, LogisticRegression, RidgeClassifier
from sklearn.naive_bayes import GaussianNB
from sklearn.neighbors import KNeighborsRegressor

from argmin_client import Options
from support import FRAME, NAMES, WithFrames


def fitted(classes, **estimators):
    features, codes = make_classification(600, n_informative=4, n_classes=len(classes), flip_y=0.2, random_state=0)
    X, y = pd.DataFrame(features), pd.Series(np.array(classes)[codes])
    estimators = {"logistic": LogisticRegression(), "bayes": GaussianNB(), **estimators}
    return {name: one.fit(X[:300], y[:300]) for name, one in estimators.items()}, X[300:], y[300:]


class Scores(WithFrames):
    def assert_scores(self, result, expected, objective="max"):
        self.assertEqual([one.name for one in result.models], list(expected))
        self.assertEqual(result.options["objective"], objective)
        np.testing.assert_allclose([one.mean for one in result.models], list(expected.values()), rtol=1e-9)

    def assert_as_scorer(self, scorer, estimators, X, y, **options):
        sign = -1 if "loss" in options else 1
        scorer = metrics.get_scorer(scorer)
        expected = {name: sign * scorer(one, X, y) for name, one in estimators.items()}
        result = self.client.compare(estimators, X, y, method="bonferroni", **options)
        self.assert_scores(result, expected, "min" if sign < 0 else "max")

    def test_classifiers(self):
        errors = metrics.make_scorer(metrics.zero_one_loss, greater_is_better=False)
        for classes in [(0, 1), (False, True), ("spam", "ham"), (7, 3, 5), ("b", "c", "a")]:
            estimators, X, y = fitted(classes, ridge=RidgeClassifier())
            with_chances = {name: estimators[name] for name in ("logistic", "bayes")}
            first = metrics.make_scorer(metrics.f1_score, labels=classes[:1], average="macro")
            for scorer, some, options in [
                ("f1_macro", estimators, {"metric": "macro-f1"}),
                ("balanced_accuracy", estimators, {"metric": "balanced-accuracy"}),
                ("matthews_corrcoef", estimators, {"metric": "mcc"}),
                (first, estimators, {"metric": "f1", "positive_class": classes[0]}),
                (errors, estimators, {"loss": "zero-one"}),
                ("neg_log_loss", with_chances, {"loss": "log"}),
                *[("roc_auc", estimators, {"metric": "auc", "positive_class": one}) for one in (None, *classes[:2])
                  if len(classes) == 2],
            ]:
                with self.subTest((classes, options)):
                    self.assert_as_scorer(scorer, some, X, y, **options)
        self.assert_as_scorer("neg_brier_score", *fitted((0, 1)), loss="squared")
        self.assert_scores(self.client.compare(with_chances, X, y, metric="auc", positive_class="b"), {
            name: metrics.roc_auc_score(y == "b", one.predict_proba(X)[:, 1]) for name, one in with_chances.items()
        })

    def test_regressors(self):
        X, y = make_regression(400, 3, noise=30, random_state=0)
        estimators = {
            "linear": LinearRegression().fit(X[:200], y[:200, None]),
            "near": KNeighborsRegressor().fit(X[:200], y[:200]),
        }
        for loss in ("squared", "absolute"):
            self.assert_as_scorer(f"neg_mean_{loss}_error", estimators, X[200:], y[200:], loss=loss)

    def test_the_truth_and_the_groups_follow_the_rows(self):
        estimators, X, y = fitted((0, 1))
        groups = (X[0] > 0).map({True: "high", False: "low"})
        result = self.client.compare(estimators, X.sort_values(1), y, groups=dict(groups), metric="auc")
        self.assertEqual(len(result.groups), 2)
        for group in result.groups:
            rows, scorer = groups == group.name, metrics.get_scorer("roc_auc")
            expected = [scorer(one, X[rows], y[rows]) for one in estimators.values()]
            np.testing.assert_allclose([one.mean for one in group.models], expected, rtol=1e-9)

    def test_what_cannot_be_compared_is_refused(self):
        two, X, y = fitted((0, 1), ridge=RidgeClassifier())
        three = fitted((0, 1, 2))[0]
        for estimators, truth, options, kind, message in [
            (two, y, {}, ValueError, "needs either a metric"),
            (two, y, {"metric": "accuracy"}, ValueError, "For accuracy, set loss='zero-one'"),
            (two, y, {"metric": "auc", "loss": "log"}, ValueError, "needs either"),
            (list(two.values()), y, {"metric": "auc"}, TypeError, "must be a dict"),
            (two, y[1:], {"metric": "auc"}, ValueError, "y must have one value for each of the 300 rows"),
            (two, y, {"loss": "log"}, TypeError, "'ridge' has no predict_proba"),
            (two, y + 1, {"loss": "log"}, ValueError, "'logistic' does not know the class 2"),
            (two, y, {"metric": "auc", "positive_class": "1"}, ValueError, "does not know the class '1'"),
            (three, y, {"metric": "auc"}, ValueError, "3 classes.*positive_class"),
            (three, y, {"loss": "squared"}, ValueError, "'logistic' is no such classifier"),
            ({**two, "new": GaussianNB()}, y, {"metric": "auc"}, ValueError, "not fitted"),
        ]:
            with self.subTest(message), self.assertRaisesRegex(kind, message):
                self.client.compare(estimators, X, truth, **options)

    def test_compare_knows_every_metric_and_loss(self):
        with self.assertRaises(ValueError) as caught:
            self.client.compare(*fitted((0, 1)))
        for kind in ("metric", "loss"):
            offered = ", ".join(typing.get_args(Options.__annotations__[kind]))
            self.assertIn(f"{kind} ({offered})", str(caught.exception))

    def test_a_truth_beside_predictions(self):
        for classes in [("0", "1"), (False, True), ("cat", "dog", "owl")]:
            estimators, X, y = fitted(classes)
            frame = pd.DataFrame({name: one.predict(X) for name, one in estimators.items()}, X.index)
            expected = {name: metrics.matthews_corrcoef(y, frame[name]) for name in frame}
            whole = frame.assign(actual=y)
            for at, (data, truth, options) in enumerate([
                (frame.astype("category"), y.astype("category")[::-1], {}),
                (frame.to_numpy(), list(y), {"models": list(frame)}),
                (whole, whole.actual, {}),
            ]):
                with self.subTest((classes, at)):
                    self.assert_scores(self.client.confidence_set(data, truth=truth, metric="mcc", **options), expected)
        result = self.client.result(self.client.submit(frame, truth=y, loss="zero-one").id)
        self.assert_scores(result, {name: metrics.zero_one_loss(y, frame[name]) for name in frame}, "min")

    def test_holes_are_adjusted_for(self):
        holed = FRAME[:100].mask(np.random.default_rng(0).random((100, 8)) < 0.2)
        cells = holed.rename_axis("row").reset_index().melt("row").dropna()
        design = pd.get_dummies(cells[["variable", "row"]].astype(str))
        effects = dict(zip(design, np.linalg.lstsq(design.astype(float), cells.value, rcond=1e-9)[0]))
        table = self.ask(holed, missing="adjust").to_pandas()
        expected = np.array([effects[f"variable_{name}"] for name in NAMES])
        np.testing.assert_allclose(table.gap, expected - expected.min(), atol=1e-9)
        self.assertEqual(list(table.samples), list(holed.count()))

    def test_battles(self):
        random, names = np.random.default_rng(0), np.array(["ant", "bee", "cat"])
        sides = np.array([random.permutation(3)[:2] for _ in range(300)])
        wins = random.random(300) < 1 / (1 + np.exp((sides[:, 1] - sides[:, 0]) / 2))
        frame = pd.DataFrame({"model_a": names[sides[:, 0]], "model_b": names[sides[:, 1]]})
        frame["winner"] = frame.model_a.where(wins, frame.model_b)
        fit = LogisticRegression(C=1e12, fit_intercept=False, tol=1e-12, solver="newton-cg")
        [strengths] = fit.fit(np.eye(3)[sides[:, 0]] - np.eye(3)[sides[:, 1]], wins).coef_
        for data in (frame, frame.astype("category")):
            table = self.client.confidence_set(data, layout="battles").to_pandas().loc[names]
            np.testing.assert_allclose(table["mean"], 1000 + 400 / np.log(10) * strengths, rtol=1e-6)
            self.assertEqual(list(table.samples), list(np.bincount(sides.ravel())))
