"""Data in memory as one .npy file. No library is imported: each kind of table is known by what it offers."""

from typing import Any, Mapping, NamedTuple, Optional, Sequence

from . import npy
from .labels import Labels, aligned, are_same, first_labels, labels_of, name_of
from .lookalikes import is_lookalike
from .npy import Column
from .options import names_in

_MARK_OPTIONS = {
    "truth": "truth_column", "clusters": "cluster_column", "weights": "weight_column", "groups": "group_column",
}
_NOT_MODELS = ("sample_column", "ignore_columns", "cost_column", *_MARK_OPTIONS.values())


class Encoded(NamedTuple):
    content: bytes
    # With those that say what the columns are.
    options: dict[str, Any]
    lookalikes: list[str]


def _values(name: str, values: Any) -> Any:
    """NumPy's own array where pandas has one. Its other types would turn a missing value into something else."""
    shape = getattr(values, "shape", ())
    if len(shape) > 1:
        if any(size != 1 for size in shape[1:]):
            raise ValueError(f"{name!r} must have one value for each row, and has the shape {tuple(shape)}.")
        values = values.iloc[:, 0] if hasattr(values, "iloc") else _array(values).reshape(-1)
    is_numpy = type(getattr(values, "dtype", None)).__module__.startswith("numpy")
    if hasattr(values, "to_numpy") and is_numpy:
        return values.to_numpy()
    return values.to_list() if hasattr(values, "to_list") else values


def _array(data: Any) -> Any:
    """Every part of an np.matrix is a matrix again."""
    return data.getA() if hasattr(data, "getA") else data


def _index_columns(frame: Any, is_transposed: bool) -> list[Column]:
    index = frame.index
    # Row numbers say nothing, and repeat after a concat.
    is_numbering = index.nlevels == 1 and index.name is None and index.dtype.kind in "iu" and not is_transposed
    return [
        Column(f"Unnamed: {level}" if name is None else name_of(name), index.get_level_values(level), True)
        for level, name in enumerate([] if is_numbering else index.names)
        if name is None or name not in frame.columns
    ]


def _of_pandas(frame: Any, options: Mapping[str, Any]) -> list[Column]:
    index, is_transposed = frame.index, options.get("layout") == "transposed"
    labels = _index_columns(frame, is_transposed)
    is_said = any(options.get(option) is not None for option in ("model_column", "repeats", "where"))
    if is_transposed and len(labels) > 1 and not is_said and not any(level.values.is_unique for level in labels):
        # Only its levels together name a model.
        labels = [Column("Unnamed: 0", list(map(name_of, index)), True)]
    return labels + [Column(name_of(name), series) for name, series in frame.items()]


def _of_mapping(data: Mapping[Any, Any]) -> tuple[list[Column], Labels]:
    for name, values in data.items():
        if isinstance(values, (str, Mapping)) or not hasattr(values, "__len__"):
            raise TypeError(f"{name!r} must have a list with a value for each sample, not {type(values).__name__}.")
    labels = first_labels(list(data.values()))
    columns = [Column(name_of(name), aligned(repr(name), values, labels, 0)) for name, values in data.items()]
    if any(hasattr(column.values, "iloc") and not are_same(column.values.index, labels) for column in columns):
        raise ValueError("The Series have different indexes, so their rows may not pair. Send a DataFrame of them.")
    return columns, labels


def _of_records(rows: Sequence[Mapping[Any, Any]]) -> list[Column]:
    names = dict.fromkeys(name for row in rows for name in row)
    return [Column(name_of(name), [row.get(name) for row in rows]) for name in names]


def _need_names(rows: Sequence[Any], models: Optional[Sequence[str]]) -> bool:
    """Whether rows that have labels would put values under the wrong model, if read in order."""
    found = [labels for labels in map(labels_of, rows) if labels is not None]
    if not found:
        return False
    names = list(map(name_of, found[0]))
    is_reordered = models is not None and list(models) != names and set(models) <= set(names)
    if not is_reordered and all(are_same(labels, found[0]) for labels in found):
        return False
    if len(found) < len(rows) or any(len(set(labels)) < len(labels) for labels in found):
        raise ValueError("The rows are not labelled in one order, so each must have labels, and none of them twice.")
    return True


def _named_columns(
    data: Any, models: Optional[Sequence[str]], options: Mapping[str, Any]
) -> tuple[Optional[list[Column]], Labels]:
    """The columns, or None for a matrix, which has no names; and the labels of the rows."""
    if hasattr(data, "iloc") and hasattr(data, "columns"):
        return _of_pandas(data, options), labels_of(data)
    if hasattr(data, "get_columns"):
        return [Column(series.name, series.to_list()) for series in data.get_columns()], None
    if isinstance(data, Mapping):
        return _of_mapping(data)
    if getattr(getattr(data, "dtype", None), "names", None):
        return [Column(name, data[name]) for name in data.dtype.names], None
    if isinstance(data, (list, tuple)) and data:
        if all(isinstance(row, Mapping) for row in data):
            return _of_records(data), None
        if options.get("layout") != "transposed" and _need_names(data, models):
            return _of_records([dict(row.items()) for row in data]), None
    return None, None


def _matrix_columns(data: Any, is_transposed: bool) -> tuple[list[Any], Labels]:
    if getattr(data, "ndim", None) == 2:
        return list(_array(data) if is_transposed else _array(data).T), None
    if not isinstance(data, (list, tuple)) or not all(hasattr(row, "__len__") for row in data):
        raise TypeError(
            "data must be a DataFrame, a 2-D array, a dict with a list for each model, a list of rows, or paths; "
            f"not this {type(data).__name__}."
        )
    if is_transposed:
        labels = first_labels(data)
        return [aligned(f"Row {at + 1}", row, labels, 0) for at, row in enumerate(data)], labels
    for at, row in enumerate(data):
        if len(row) != len(data[0]):
            raise ValueError(f"Row {at + 1} has {len(row)} values, and the first has {len(data[0])}.")
    return list(zip(*(row.values() if isinstance(row, Mapping) else row for row in data))), None


def _own_column(truth: Any, columns: list[Column], labels: Labels) -> Optional[str]:
    """The column that the truth was taken from. Left among the models, it would win."""
    name = None if getattr(truth, "name", None) is None else name_of(truth.name)
    for column in columns:
        if column.name == name:
            ordered = _values("truth", aligned("truth", truth, labels, len(column.values)))
            return name if list(map(str, ordered)) == list(map(str, _values(column.name, column.values))) else None
    return None


def encode(data: Any, models: Optional[Sequence[Any]], marks: Mapping[str, Any], options: Mapping[str, Any]) -> Encoded:
    given = dict(options)
    models = None if models is None else list(map(name_of, models))
    columns, labels = _named_columns(data, models, given)
    if columns is None and models is None and not marks and npy.is_plain_array(data):
        return Encoded(npy.matrix(data), given, [])
    if columns is None:
        lists, labels = _matrix_columns(data, given.get("layout") == "transposed")
        models = list(map(str, range(len(lists)))) if models is None else models
        if len(models) != len(lists):
            raise ValueError(f"models has {len(models)} names, and the data has values for {len(lists)} models.")
        columns = [Column(name, values) for name, values in zip(models, lists)]
        given["layout"] = "wide"
    for option, value in options.items():
        # A tuple is a list of names, unless it is a MultiIndex's name for one column.
        if isinstance(value, tuple) and len(value) > 1 and any(name_of(value) == column.name for column in columns):
            given[option] = name_of(value)
    own = _own_column(marks.get("truth"), columns, labels)
    if own is not None and given.get("truth_column") is None:
        given["truth_column"], marks = own, {kind: values for kind, values in marks.items() if kind != "truth"}
    taken = {name for option in _NOT_MODELS for name in names_in(given.get(option))}
    if models is not None and given.get("columns") is None:
        given["columns"] = [name for name in models if name not in taken]
    # Predictions may well be categories or text.
    is_said = any(given.get(option) is not None for option in ("columns", "value_column", "value_map", "truth_column"))
    is_said = is_said or "truth" in marks
    free = [] if is_said else [column for column in columns if not column.names_rows and column.name not in taken]
    lookalikes = [column.name for column in free if is_lookalike(column.values)]
    rows = max((len(column.values) for column in columns), default=0)
    for kind, values in marks.items():
        option = _MARK_OPTIONS[kind]
        if given.get(option) not in (None, kind) or any(column.name == kind for column in columns):
            raise ValueError(f"{kind} is given twice. Give it as a list, or name a column in {option}.")
        columns.append(Column(kind, aligned(kind, values, labels, rows)))
        given[option] = kind
    columns = [column._replace(values=_values(column.name, column.values)) for column in columns]
    advice = None if given.get("method") == "sequential" else "Write None or NaN where one is missing."
    return Encoded(npy.records(columns, rows, advice), given, lookalikes)
