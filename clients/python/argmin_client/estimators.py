"""Fitted models in scikit-learn's style, each asked for what the metric or the loss needs."""

from typing import Any, Callable, Mapping, NamedTuple

from .labels import Labels, aligned, name_of

# Probabilities that are added up can pass 1 by this much.
_ROUNDING = 1e-6


class Predicted(NamedTuple):
    columns: dict[str, list[Any]]
    truth: list[Any]
    options: dict[str, Any] = {}


def _listed(values: Any) -> list[Any]:
    """A column of one is as good as a list."""
    values = values.to_numpy() if hasattr(values, "columns") else values
    items = values.tolist() if hasattr(values, "tolist") else list(values)
    return [item[0] if isinstance(item, (list, tuple)) and len(item) == 1 else item for item in items]


class HeldOut:
    def __init__(self, estimators: Mapping[Any, Any], samples: Any, truth: Any) -> None:
        if not isinstance(estimators, Mapping):
            raise TypeError(f"estimators must be a dict of names and fitted models, not {type(estimators).__name__}.")
        self._estimators = {name_of(name): estimator for name, estimator in estimators.items()}
        if len(self._estimators) < max(2, len(estimators)):
            raise ValueError("estimators must have two models or more, with names that differ as text.")
        self._samples = samples
        self._rows: int = samples.shape[0] if hasattr(samples, "shape") else len(samples)
        self._labels: Labels = next((one.index for one in (samples, truth) if hasattr(one, "iloc")), None)
        self._truth = self._column("y", self.in_order("y", truth))

    def in_order(self, name: str, values: Any) -> Any:
        return None if values is None else aligned(name, values, self._labels, self._rows)

    def predict(self, options: Mapping[str, Any]) -> Predicted:
        asked = [(kind, options[kind]) for kind in _NEEDS if options.get(kind) is not None]
        if len(asked) != 1 or asked[0][1] not in _NEEDS[asked[0][0]]:
            choices = " or ".join(f"a {kind} ({', '.join(names)})" for kind, names in _NEEDS.items())
            raise ValueError(f"compare needs either {choices}. For accuracy, set loss='zero-one'.")
        [(kind, name)] = asked
        return _NEEDS[kind][name](self, options)

    def _column(self, name: str, values: Any) -> list[Any]:
        items = _listed(values)
        if len(items) != self._rows or any(isinstance(item, (list, tuple)) for item in items):
            raise ValueError(f"{name} must have one value for each of the {self._rows} rows of X.")
        return items

    def _call(self, name: str, *methods: str) -> tuple[str, Any]:
        method = next((one for one in methods if hasattr(self._estimators[name], one)), None)
        if method is None:
            raise TypeError(f"{name!r} has no {' or '.join(methods)}, which this comparison needs.")
        return method, getattr(self._estimators[name], method)(self._samples)

    def _classes(self, name: str) -> list[Any]:
        """In the order of its scores, which is sorted unless it says otherwise."""
        classes = getattr(self._estimators[name], "classes_", None)
        return sorted(set(self._truth)) if classes is None else _listed(classes)

    def _by_class(self, name: str, wanted: list[Any], *methods: str) -> list[float]:
        """Each row's score for the class that is wanted of it."""
        method, output = self._call(name, *methods)
        places, rows = {one: at for at, one in enumerate(self._classes(name))}, _listed(output)
        # A lone score speaks for the second of two classes.
        whole = 1 if method == "predict_proba" else 0
        rows = [row if isinstance(row, (list, tuple)) else (whole - row, row) for row in rows]
        if len(rows) != self._rows or any(len(row) != len(places) for row in rows):
            raise ValueError(f"{method} of {name!r} must score each of its {len(places)} classes on each row of X.")
        for one in wanted:
            if one not in places:
                raise ValueError(f"{name!r} does not know the class {one!r}. It has {list(places)[:20]}.")
        return [row[places[one]] for row, one in zip(rows, wanted)]

    def _predictions(self, _: Mapping[str, Any]) -> Predicted:
        outputs = {name: self._call(name, "predict")[1] for name in self._estimators}
        columns = {name: self._column(f"What {name!r} predicts", output) for name, output in outputs.items()}
        return Predicted(columns, self._truth)

    def _scores(self, options: Mapping[str, Any]) -> Predicted:
        positive = options.get("positive_class")
        if positive is None:
            classes = self._classes(next(iter(self._estimators)))
            if len(classes) != 2:
                raise ValueError(f"There are {len(classes)} classes. Name the one that auc is for in positive_class.")
            positive = classes[1]
        columns = {}
        for name in self._estimators:
            # Probabilities can tie at 0 or 1 by rounding. But with more classes, a decision may be one of a pair.
            methods = ["decision_function"] if len(self._classes(name)) == 2 else []
            columns[name] = self._by_class(name, [positive] * self._rows, *methods, "predict_proba")
        return Predicted(columns, self._truth, {"positive_class": positive})

    def _chances(self, _: Mapping[str, Any]) -> Predicted:
        """Of each row's own class, so that any number of classes and any names for them will do."""
        columns = {name: self._by_class(name, self._truth, "predict_proba") for name in self._estimators}
        rounded = {name: [1.0 if 1 < p < 1 + _ROUNDING else p for p in column] for name, column in columns.items()}
        return Predicted(rounded, [1] * self._rows)

    def _predictions_or_chances(self, options: Mapping[str, Any]) -> Predicted:
        classifiers = [name for name, estimator in self._estimators.items() if hasattr(estimator, "classes_")]
        if not classifiers:
            return self._predictions(options)
        for name in self._estimators:
            if name not in classifiers or len(self._classes(name)) != 2:
                raise ValueError(
                    f"loss='squared' compares regressors, or else classifiers of two classes, and {name!r} is no such "
                    "classifier. For more classes, set loss='log'."
                )
        return self._chances(options)


_NEEDS: dict[str, dict[str, Callable[[HeldOut, Mapping[str, Any]], Predicted]]] = {
    "metric": {
        "auc": HeldOut._scores,
        **dict.fromkeys(("f1", "macro-f1", "balanced-accuracy", "mcc"), HeldOut._predictions),
    },
    "loss": {
        "squared": HeldOut._predictions_or_chances,
        "absolute": HeldOut._predictions,
        "zero-one": HeldOut._predictions,
        "log": HeldOut._chances,
    },
}
