"""The service's answers as objects. docs/api.md says what each field holds; one that is absent is None."""

import html
import importlib
from typing import Any, Callable, Literal, Mapping, Optional

from .errors import ArgminError, ArgminWarning, refusal
from .labels import name_of
from .options import snake, snake_keys


class _Fields:
    """Each field of a JSON object as an attribute. `json` is the object itself."""

    json: Mapping[str, Any]

    def __init__(self, fields: Mapping[str, Any]) -> None:
        for kind in type(self).__mro__:
            self.__dict__.update(dict.fromkeys(getattr(kind, "__annotations__", {})))
        for name, value in fields.items():
            setattr(self, snake(name), _READERS[name](value) if name in _READERS else value)
        self.json = fields

    def __repr__(self) -> str:
        shown = ", ".join(f"{snake(name)}={getattr(self, snake(name))!r}" for name in self.json)
        return f"{type(self).__name__}({shown})"


class Guarantee(_Fields):
    coverage: Literal["marginal", "simultaneous"]
    level: float
    basis: str


class Rival(_Fields):
    name: str
    weight: float


class VersusBaseline(_Fields):
    difference: float
    at_least: Optional[float]
    at_most: Optional[float]
    verdict: Literal["better", "worse", "within-margin", "unknown"]


class Recommendation(_Fields):
    model: str
    cost: float
    gap_at_most: float


class RaceSummary(_Fields):
    samples_used: int
    evaluations: int
    finished: bool
    next: list[str]


class ModelResult(_Fields):
    name: str
    index: int
    included: bool
    mean: float
    samples: Optional[int]
    cost: Optional[float]
    standard_error: float
    gap: float
    gap_standard_error: float
    statistic: Optional[float]
    p_value: Optional[float]
    lambda_: Optional[float]
    lambda_capped: bool
    duplicate_of: Optional[str]
    rivals: list[Rival]
    rank_interval: Optional[list[int]]
    gap_at_least: Optional[float]
    gap_at_most: Optional[float]
    within_margin: Optional[Literal["yes", "no", "unknown"]]
    versus_baseline: Optional[VersusBaseline]
    excluded_at: Optional[int]
    evidence: Optional[list[list[float]]]


def _row_of(model: ModelResult) -> dict[str, Any]:
    row = {name: value for name, value in model.json.items() if name not in ("index", "evidence", "versusBaseline")}
    versus = snake_keys(model.json.get("versusBaseline", {}))
    rivals = [rival.name for rival in model.rivals]
    return {**snake_keys(row), "rivals": rivals, **{f"baseline_{name}": value for name, value in versus.items()}}


class _Answer(_Fields):
    confidence_set: list[str]
    empirical_best: str
    samples: int
    cluster_count: Optional[int]
    p_value_cutoff: Optional[float]
    detectable_gap: Optional[float]
    samples_needed: Optional[int]
    recommendation: Optional[Recommendation]
    models: list[ModelResult]
    warnings: list[ArgminWarning]

    def model(self, name: str) -> ModelResult:
        return {model.name: model for model in self.models}[name_of(name)]

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each model, in input order, indexed by name."""
        rows = [_row_of(model) for model in self.models]
        return importlib.import_module("pandas").DataFrame(rows, columns=None if rows else ["name"]).set_index("name")


class GroupResult(_Answer):
    """A group that is `skipped` has an empty set and no models."""

    name: str
    skipped: Optional[str]

    def __init__(self, fields: Mapping[str, Any]) -> None:
        super().__init__({"confidenceSet": [], "models": [], "warnings": [], **fields})
        self.json = fields


class Result(_Answer):
    model_count: int
    guarantee: Guarantee
    measure: Optional[str]
    zero_one: Optional[bool]
    race: Optional[RaceSummary]
    groups: Optional[list[GroupResult]]
    options: dict[str, Any]
    input: dict[str, Any]
    version: str

    def __init__(self, fields: Mapping[str, Any], fetch_report: Optional[Callable[[], str]] = None) -> None:
        super().__init__(fields)
        self._fetch_report = fetch_report
        self._report: Optional[str] = None

    def report(self) -> str:
        """The HTML report. It is fetched when first wanted, and for that a result keeps the data that was sent."""
        if self._report is None:
            if self._fetch_report is None:
                raise refusal(409, "no-report", "This result has no service to ask for its report.")
            self._report, self._fetch_report = self._fetch_report(), None
        return self._report

    def _repr_html_(self) -> str:
        try:
            page = self.report()
        except ArgminError:
            return f"<pre>{html.escape(repr(self))}</pre>"
        # A frame with no rights keeps the report's style out of the notebook, and would run no script.
        style = "width: 100%; height: 48rem; border: 0"
        return f'<iframe sandbox title="Report" style="{style}" srcdoc="{html.escape(page)}"></iframe>'

    def __repr__(self) -> str:
        return f"<Result: {self.confidence_set!r} of {self.model_count} models, at level {self.guarantee.level}>"

    def __getstate__(self) -> dict[str, Any]:
        # A pickle must hold neither the API key nor the data.
        return {**self.__dict__, "_fetch_report": None}


class Progress(_Fields):
    done: int
    total: int


class Job(_Fields):
    id: str
    status: Literal["queued", "running", "succeeded", "failed", "canceled"]
    progress: Progress
    method: str
    samples: int
    model_count: int
    created_at: str
    started_at: Optional[str]
    finished_at: Optional[str]
    expires_at: Optional[str]
    result: Optional[Result]
    error: Optional[ArgminError]


_READERS: dict[str, Callable[[Any], Any]] = {
    "models": lambda models: [ModelResult(model) for model in models],
    "groups": lambda groups: [GroupResult(group) for group in groups],
    "rivals": lambda rivals: [Rival(rival) for rival in rivals],
    "warnings": lambda warnings: [ArgminWarning(one["code"], one["message"]) for one in warnings],
    "guarantee": Guarantee,
    "versusBaseline": VersusBaseline,
    "recommendation": lambda fields: fields and Recommendation(fields),
    "race": RaceSummary,
    "progress": Progress,
    "result": Result,
    "error": ArgminError,
    "options": snake_keys,
    "input": snake_keys,
}
