"""Runs a race around a Python function. The service keeps no state, so each look sends the table so far."""

import gzip
import json
import math
import random
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from threading import Lock
from typing import Any, Callable, Iterable, Mapping, NamedTuple, Optional, Sequence

from .errors import refusal
from .labels import Labels, aligned
from .results import Result

Table = dict[str, list[Optional[float]]]


class PaidValue(NamedTuple):
    """One evaluation. `sample` is a position in the samples as they were given."""

    model: str
    sample: int
    value: float


def pack(table: Table) -> bytes:
    """The table as a request. In JSON a list may stop early, nothing is guessed, and a 0 or 1 takes two bytes."""
    return gzip.compress(json.dumps({"losses": table}, separators=(",", ":")).encode(), compresslevel=4)


def _for_each(items: Sequence[str], most: int, work: Callable[[str], None]) -> None:
    """Starts no more after a failure or an interrupt, and waits for those under way: their values are paid for."""
    if most == 1:
        for item in items:
            work(item)
        return
    pool = ThreadPoolExecutor(most)
    try:
        futures = [pool.submit(work, item) for item in items]
        wait(futures, return_when=FIRST_EXCEPTION)
    finally:
        pool.shutdown(cancel_futures=True)
    for future in futures:
        if not future.cancelled():
            future.result()


def _in_order(model: str, values: Any, samples: list[Any]) -> list[Any]:
    """A dict or a Series may be labelled by the samples. The row numbers of a new Series are no such labels."""
    is_labelled = hasattr(values, "iloc") and type(values.index).__name__ != "RangeIndex"
    if not (is_labelled or isinstance(values, Mapping)):
        return list(values)
    labels: Labels = samples
    try:
        hash(tuple(samples))
    except TypeError:
        labels = None
    return list(aligned(f"What evaluate gave for {model!r}", values, labels, len(samples)))


class Race:
    def __init__(
        self,
        models: Sequence[str],
        samples: Sequence[Any],
        evaluate: Callable[[str, list[Any]], Iterable[float]],
        value_range: Sequence[float],
        seed: int,
        on_values: Optional[Callable[[list[PaidValue]], object]],
    ) -> None:
        self._samples = samples
        self._evaluate = evaluate
        self._range = value_range
        self._on_values = on_values
        self._values: dict[str, dict[int, float]] = {model: {} for model in models}
        self._order = random.Random(seed).sample(range(len(samples)), len(samples))
        self._lock = Lock()

    def keep(self, model: str, sample: int, value: Any) -> PaidValue:
        if model not in self._values or sample not in range(len(self._samples)):
            raise ValueError(f"paid has a value of {model!r} on sample {sample}, and the race has no such pair.")
        low, high = self._range
        number = float(value) if hasattr(value, "__float__") else math.nan
        if not low <= number <= high:
            raise refusal(
                422,
                "value-out-of-range",
                f"The value of {model!r} on sample {sample} is {value!r}, and must be a number in the value_range of "
                f"{low} to {high}.",
            )
        self._values[model][sample] = int(number) if number.is_integer() and abs(number) < 2**53 else number
        return PaidValue(model, sample, number)

    def _fill(self, model: str, batch: list[int]) -> None:
        wanted = [sample for sample in batch if sample not in self._values[model]]
        if not wanted:
            return
        samples = [self._samples[sample] for sample in wanted]
        given = _in_order(model, self._evaluate(model, list(samples)), samples)
        if len(given) != len(wanted):
            detail = f"Evaluating {model!r} on {len(wanted)} samples gave {len(given)} values. Give one for each."
            raise refusal(422, "wrong-value-count", detail)
        with self._lock:
            paid = [self.keep(model, sample, value) for sample, value in zip(wanted, given)]
            if self._on_values:
                self._on_values(paid)

    def run(
        self,
        look: Callable[[Table], Result],
        rows: int,
        batch_size: int,
        concurrency: int,
        on_progress: Optional[Callable[[Result], object]],
    ) -> Result:
        table: Table = {model: [] for model in self._values}
        live, first = list(table), next(iter(table))
        for start in range(0, rows, batch_size):
            batch = self._order[start:min(rows, start + batch_size)]
            _for_each(live, concurrency, lambda model: self._fill(model, batch))
            for model in live:
                table[model] += [self._values[model][sample] for sample in batch]
            # Every sample has a row, so that the report can say what was saved.
            result = look({**table, first: table[first] + [None] * (rows - len(table[first]))})
            if on_progress:
                on_progress(result)
            if result.race is None or result.race.finished:
                break
            live = [model.name for model in result.models if model.included]
        return result
