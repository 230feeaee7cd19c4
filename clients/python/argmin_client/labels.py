"""Data that carries labels is paired by them, and not by its order."""

from typing import Any, Mapping, Sequence

# A pandas index, a list, or None.
Labels = Any


def name_of(label: Any) -> str:
    """As the service knows a column or a model. The levels of a MultiIndex are joined."""
    return " / ".join(str(part) for part in label if part != "") if isinstance(label, tuple) else str(label)


def labels_of(values: Any) -> Labels:
    return values.index if hasattr(values, "iloc") else list(values) if isinstance(values, Mapping) else None


def _key(label: Any) -> Any:
    """No two NaNs are equal, and yet they are one label."""
    if isinstance(label, tuple):
        return tuple(map(_key, label))
    return None if isinstance(label, float) and label != label else label


def _keys(labels: Labels) -> list[Any]:
    return list(map(_key, labels))


def are_same(one: Labels, other: Labels) -> bool:
    are_indexes = hasattr(one, "equals") and hasattr(other, "equals")
    return bool(one.equals(other)) if are_indexes else _keys(one) == _keys(other)


def _are_shuffled(one: Labels, other: Labels) -> bool:
    return not are_same(one, other) and set(_keys(one)) == set(_keys(other))


def _of_series(name: str, series: Any, labels: Labels) -> Any:
    if labels is None or not _are_shuffled(series.index, labels):
        return series
    places = {key: at for at, key in enumerate(_keys(series.index))}
    if len(places) < len(series):
        raise ValueError(
            f"{name} has the same labels in another order, and some repeat, so its rows cannot be paired. Make the "
            "labels unique, or give .to_numpy() if the order is right."
        )
    return series.iloc[[places[key] for key in _keys(labels)]]


def _of_dict(name: str, values: Mapping[Any, Any], labels: Labels) -> list[Any]:
    by_key, keys = dict(zip(_keys(values), values.values())), _keys(labels)
    wanted = set(keys)
    faults = [f"lacks the row {key!r}" for key in keys if key not in by_key]
    faults += [f"has the key {key!r}, which is no row" for key in by_key if key not in wanted]
    if faults:
        raise ValueError(f"{name} {faults[0]}. A dict's keys must be the rows' labels, or else their numbers from 0.")
    return [by_key[key] for key in keys]


def aligned(name: str, values: Any, labels: Labels, rows: int) -> Any:
    """The values in the order of the labels. A Series with other labels stays in its order; a dict has none."""
    if isinstance(values, (str, bytes, set, frozenset)) or not hasattr(values, "__len__"):
        raise TypeError(f"{name} must have an entry for each row, and cannot be this {type(values).__name__}.")
    if isinstance(values, Mapping):
        return _of_dict(name, values, range(rows) if labels is None else labels)
    return _of_series(name, values, labels) if hasattr(values, "iloc") else values


def first_labels(lists: Sequence[Any]) -> Labels:
    """Those of the first that has any. The others are put in that order, which a plain list may not be in."""
    found = [labels for labels in map(labels_of, lists) if labels is not None]
    if len(found) < len(lists) and any(_are_shuffled(labels, found[0]) for labels in found):
        raise ValueError("The Series are in different orders, so a plain list among them cannot be paired.")
    return found[0] if found else None
