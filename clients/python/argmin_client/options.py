"""The service's options, under Python's names. A test holds them to the contract."""

import json
import re
from typing import Any, Literal, Mapping, Optional, Sequence, TypedDict, Union

from .labels import name_of

Names = Union[str, Sequence[str]]
# {"OK": 1, "DIFF": 0, None: 0}, or as the service spells it. None stands for a missing cell.
ValueMap = Union[Mapping[Any, Optional[float]], str, Sequence[str]]
# {"small": 0.1, "large": 0.7}, a Series of the same, or as the service spells it.
Costs = Union[Mapping[Any, float], str, Sequence[str]]


class Options(TypedDict, total=False):
    method: Literal[
        "softmin", "softmin-calibrated", "bonferroni", "rank", "mcs", "gupta", "futschik", "split", "hardmin",
        "nonsplit", "sequential",
    ]
    alpha: float
    objective: Literal["min", "max"]
    seed: int
    coverage: Literal["marginal", "simultaneous"]
    adjustment: Literal["two-step", "holm", "bonferroni"]
    candidates: Names
    lambda_: Union[Literal["auto", "initial"], float]
    folds: Union[Literal["loo"], int]
    shuffle: bool
    variance: Literal["pooled", "within-fold"]
    standardize: bool
    lambda_constant: float
    lambda_growth: float
    stability_threshold: float
    stability_samples: int
    resamples: int
    mcs_statistic: Literal["max", "range"]
    block_length: float
    sigma: float
    value_range: Sequence[float]
    planned_samples: int

    margin: float
    baseline: str
    costs: Costs
    cost_column: str

    layout: Literal["auto", "wide", "long", "transposed", "battles"]
    model_column: Names
    sample_column: Names
    value_column: str
    columns: Names
    ignore_columns: Names
    where: Names
    sheet: str
    file_pattern: str
    records: str
    column_pattern: str
    value_map: ValueMap
    delimiter: str
    encoding: str
    header: bool
    decimal_mark: Literal["point", "comma"]
    missing: Literal["error", "drop-samples", "drop-models", "fill", "baseline", "adjust"]
    fill_value: float
    repeats: Literal["error", "mean"]
    loss: Literal["squared", "absolute", "zero-one", "log"]
    metric: Literal["auc", "f1", "macro-f1", "balanced-accuracy", "mcc"]
    positive_class: Union[str, float, bool]
    truth_column: str
    strict: bool

    cluster_column: str
    weight_column: str
    group_column: str
    average: Literal["samples", "groups"]
    transform: Literal["log", "log-ratio", "rank"]
    clip: Sequence[float]


_PAIRS = ("clip", "value_range")


def snake(name: str) -> str:
    return "lambda_" if name == "lambda" else re.sub("[A-Z]", lambda letter: "_" + letter[0].lower(), name)


def camel(name: str) -> str:
    return re.sub("_([a-z]?)", lambda word: word[1].upper(), name)


def snake_keys(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {snake(name): value for name, value in fields.items()}


def names_in(value: Any) -> list[str]:
    """One name, several or none, as the service knows them."""
    is_one = isinstance(value, str) or not hasattr(value, "__iter__")
    return [] if value is None else list(map(name_of, [value] if is_one else value))


def _entry(word: Any, number: Optional[float]) -> str:
    return f"{'null' if word is None else word}={'null' if number is None else float(number)}"


def _text(name: str, value: Any) -> str:
    if name == "value_map" and isinstance(value, Mapping):
        value = [_entry(*pair) for pair in value.items()]
    if name == "costs" and hasattr(value, "items"):
        value = [f"{name_of(model)}={cost}" for model, cost in value.items()]
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, tuple) and Options.__annotations__.get(name) is str:
        return name_of(value)
    if isinstance(value, str) and Options.__annotations__.get(name) == Names:
        # Here a string is one name, commas and all.
        value = [value]
    if isinstance(value, str) or not hasattr(value, "__iter__"):
        return str(value)
    return ",".join(map(str, value)) if name in _PAIRS else json.dumps(names_in(value))


def fields_of(options: Mapping[str, Any]) -> list[tuple[str, str]]:
    """The options as the fields of a form. The service checks them, and None leaves one out."""
    fields = [(camel(name), _text(name, value)) for name, value in options.items() if value is not None]
    for name, text in fields:
        # The service would take the first as left out, and the second as a name.
        if text in ("", "[]"):
            raise ValueError(f"{snake(name)} is empty. To leave it out, give None.")
    return fields
