from __future__ import annotations

import contextlib
import uuid
import warnings
from typing import TYPE_CHECKING, Any, Callable, Iterable, Literal, Mapping, Optional, Sequence, TypeVar
from urllib.parse import quote

from . import files, lookalikes, tables
from .errors import ArgminError, refusal
from .estimators import HeldOut
from .local import LocalService
from .options import Options, fields_of, names_in
from .race import PaidValue, Race, Table, pack
from .results import Job, Result
from .transport import Body, Transport, form

if TYPE_CHECKING:
    from typing_extensions import Unpack

Sample = TypeVar("Sample")
OnProgress = Optional[Callable[[int, int], object]]

_ASK = "v1/confidence-sets"
_READ = "v1/readings"
_NOTHING = Body("text/plain", [])
# How long the service holds a look at a job. Proxies often cut a connection that is idle for a minute.
_WAIT_SECONDS = 30


def _job_path(job_id: str) -> str:
    return f"v1/jobs/{quote(job_id, safe='')}"


def _warned(result: Result) -> Result:
    for warning in result.warnings:
        warnings.warn(warning, stacklevel=3)
    return result


class Client:
    """Talks to a running service. Whatever it refuses is raised as an `ArgminError`.

    A call is repeated up to `retries` times while the service is full or away; 8 spans about a minute. `timeout` is the
    longest silence, in seconds, before a connection counts as lost.
    """

    def __init__(
        self, url: str = "http://127.0.0.1:3000", api_key: Optional[str] = None, *, retries: int = 8,
        timeout: float = 120,
    ) -> None:
        self._transport = Transport(url, api_key, retries, timeout)
        self._wait = min(_WAIT_SECONDS, timeout / 2)
        self._service: Optional[LocalService] = None

    @classmethod
    def local(cls, *, timeout: float = 120) -> Client:
        """Starts a private service, from the `argmin` on the path.

        It ends with the `with` block, if there is one. Else it ends with the interpreter, or once neither the client
        nor a result needs it.
        """
        service = LocalService(timeout)
        client = cls(service.url, service.key, timeout=timeout)
        client._service, client._transport.check = service, service.check
        return client

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *_: object) -> None:
        if self._service:
            self._service.stop()

    def confidence_set(
        self,
        data: Any,
        *,
        models: Optional[Sequence[str]] = None,
        truth: Any = None,
        clusters: Any = None,
        weights: Any = None,
        groups: Any = None,
        on_progress: OnProgress = None,
        **options: Unpack[Options],
    ) -> Result:
        """Which models could be the best? Waits for the result, and cancels its job on KeyboardInterrupt.

        `data` is a pandas or polars DataFrame, a dict with a list for each column, a 2-D array with a row for each
        sample, or paths of files and folders. `models` names an array's columns, or picks a table's. `truth`,
        `clusters`, `weights` and `groups` have an entry for each row: in order, or under the data's index.
        """
        lists = {"truth": truth, "clusters": clusters, "weights": weights, "groups": groups}
        body = self._body_of(data, models, lists, options)
        return _warned(self._ask(body, on_progress))

    def compare(
        self,
        estimators: Mapping[str, Any],
        X: Any,
        y: Any,
        *,
        clusters: Any = None,
        weights: Any = None,
        groups: Any = None,
        on_progress: OnProgress = None,
        **options: Unpack[Options],
    ) -> Result:
        """Which of these fitted models could be the best, by a `metric` or a `loss`, on samples that none has seen?

        Each is asked for `predict`, `predict_proba` or `decision_function`, as in scikit-learn.
        """
        held_out = HeldOut(estimators, X, y)
        marks = {"clusters": clusters, "weights": weights, "groups": groups}
        lists = {kind: held_out.in_order(kind, values) for kind, values in marks.items()}
        columns, lists["truth"], implied = held_out.predict(options)
        body = self._body_of(columns, list(columns), lists, {**options, **implied})
        return _warned(self._ask(body, on_progress))

    def submit(
        self,
        data: Any,
        *,
        models: Optional[Sequence[str]] = None,
        truth: Any = None,
        clusters: Any = None,
        weights: Any = None,
        groups: Any = None,
        **options: Unpack[Options],
    ) -> Job:
        """Starts a job, and does not wait for it."""
        lists = {"truth": truth, "clusters": clusters, "weights": weights, "groups": groups}
        body = self._body_of(data, models, lists, options)
        return Job(self._post(body, {"Prefer": "respond-async"}))

    def job(self, job_id: str) -> Job:
        """The job as it is now."""
        return Job(self._transport.json(_job_path(job_id)))

    def result(self, job_id: str, on_progress: OnProgress = None) -> Result:
        """Follows a job to its result. KeyboardInterrupt leaves the job running."""
        return _warned(self._follow(job_id, on_progress))

    def cancel(self, job_id: str) -> Job:
        return Job(self._transport.json(f"{_job_path(job_id)}/cancel", _NOTHING))

    def race(
        self,
        models: Iterable[str],
        samples: Iterable[Sample],
        evaluate: Callable[[str, list[Sample]], Iterable[float]],
        *,
        objective: Literal["min", "max"],
        alpha: float = 0.05,
        value_range: Sequence[float] = (0, 1),
        planned_samples: Optional[int] = None,
        seed: int = 0,
        batch_size: int = 20,
        concurrency: int = 1,
        paid: Iterable[tuple[str, int, float]] = (),
        on_values: Optional[Callable[[list[PaidValue]], object]] = None,
        on_progress: Optional[Callable[[Result], object]] = None,
    ) -> Result:
        """Shuffles the samples, and calls `evaluate(model, batch)` only for the models that are still in.

        `on_values` gets each call's values before they are used. Give them back in `paid` to resume. `on_progress` gets
        the result after each batch. With a `concurrency` above 1, `evaluate` runs on threads.
        """
        if hasattr(samples, "columns"):
            raise TypeError("A DataFrame would give its column names as samples. Give its index, or its records.")
        names, listed = list(models), list(samples)
        if len(set(names)) < len(names) or not all(isinstance(name, str) for name in names):
            raise ValueError("models must be strings, each different.")
        if objective is None or min(batch_size, concurrency, len(listed)) < 1:
            raise ValueError("A race needs an objective, a sample, and a batch_size and concurrency of 1 or more.")
        if (planned_samples or 0) > len(listed):
            raise ValueError(f"planned_samples must be at most the {len(listed)} samples that there are.")
        fields = fields_of({
            "method": "sequential", "objective": objective, "alpha": alpha, "value_range": value_range,
            "planned_samples": planned_samples,
        })

        def look(table: Table) -> Result:
            return self._ask(form(fields, [(None, pack(table))]), None)

        # What the service would refuse, it refuses before anything is paid for.
        look({name: [float(value_range[0])] for name in names})
        race = Race(names, listed, evaluate, value_range, seed, on_values)
        for value in paid:
            race.keep(*value)
        return _warned(race.run(look, planned_samples or len(listed), batch_size, concurrency, on_progress))

    def _body_of(
        self, data: Any, models: Optional[Sequence[str]], lists: Mapping[str, Any], options: Mapping[str, Any]
    ) -> Body:
        marks = {kind: values for kind, values in lists.items() if values is not None}
        paths = files.paths_in(data)
        if paths is not None:
            if marks or models is not None:
                named = "columns, truth_column, cluster_column, weight_column or group_column"
                raise TypeError(f"With files, name their columns: {named}.")
            return form(fields_of(options), files.read(paths, options.get("file_pattern") is not None))
        content, given, doubtful = tables.encode(data, models, marks, options)
        if doubtful:
            # They may be ids, or a long table's values. Only the service knows what it would make of them.
            reading = self._transport.json(_READ, form(fields_of({**given, "strict": None}), [(None, content)]))
            ignored = lookalikes.left_out(reading, doubtful, bool(given.get("strict")))
            given["ignore_columns"] = names_in(given.get("ignore_columns")) + ignored or None
        return form(fields_of(given), [(None, content)])

    def _post(self, body: Body, headers: Mapping[str, str] = {}) -> dict[str, Any]:
        # With this key, a repeat of a request whose answer was lost finds its job instead of making another.
        return self._transport.json(_ASK, body, {**headers, "Idempotency-Key": str(uuid.uuid4())})

    def _page(self, path: str, body: Optional[Body] = None) -> Callable[[], str]:
        return lambda: self._transport.send(path, body, {"Accept": "text/html"}).decode()

    def _ask(self, body: Body, on_progress: OnProgress) -> Result:
        answer = self._post(body)
        if "confidenceSet" in answer:
            return Result(answer, self._page(_ASK, body))
        try:
            return self._follow(answer["id"], on_progress)
        except KeyboardInterrupt:
            # Nobody else knows this job's id. The user is waiting, so there is one short try.
            with contextlib.suppress(ArgminError):
                self._transport.json(f"{_job_path(answer['id'])}/cancel", _NOTHING, patient=False)
            raise

    def _follow(self, job_id: str, on_progress: OnProgress) -> Result:
        path, wait = _job_path(job_id), 0.0
        while True:
            job = self._transport.json(f"{path}?wait={wait}")
            if on_progress:
                on_progress(job["progress"]["done"], job["progress"]["total"])
            if "result" in job:
                return Result(job["result"], self._page(f"{path}/report"))
            if "error" in job:
                raise ArgminError(job["error"])
            if job["status"] == "canceled":
                raise refusal(409, "job-canceled", f"The job {job_id} was canceled.")
            wait = 1 if on_progress else self._wait
