"""Data in memory as one .npy file. No library is imported: each kind of table is known by what it offers."""

from typing import Any, Mapping, Optional, Sequence

from . import npy
from .npy import Column

_MARK_OPTIONS = {"clusters": "cluster_column", "weights": "weight_column", "groups": "group_column"}


def _label(name: Any) -> str:
    return " / ".join(str(part) for part in name if part != "") if isinstance(name, tuple) else str(name)


def _values(series: Any) -> Any:
    """NumPy's own array where pandas has one. Its other types would turn a missing value into something else."""
    is_numpy = type(getattr(series, "dtype", None)).__module__.startswith("numpy")
    if hasattr(series, "to_numpy") and is_numpy:
        return series.to_numpy()
    return series.to_list() if hasattr(series, "to_list") else series


def _of_pandas(frame: Any, is_transposed: bool) -> list[Column]:
    index = frame.index
    # Row numbers say nothing, and repeat after a concat.
    is_numbering = index.nlevels == 1 and index.name is None and index.dtype.kind in "iu" and not is_transposed
    labels = [
        Column(f"Unnamed: {level}" if name is None else _label(name), _values(index.get_level_values(level)), True)
        for level, name in enumerate([] if is_numbering else index.names)
        if name is None or name not in frame.columns
    ]
    return labels + [Column(_label(name), _values(series)) for name, series in frame.items()]


def _of_mapping(data: Mapping[Any, Any]) -> list[Column]:
    indexes = [values.index for values in data.values() if hasattr(values, "iloc")]
    if any(not index.equals(indexes[0]) for index in indexes):
        raise ValueError("The Series have different indexes, so their rows may not pair. Send a DataFrame of them.")
    for name, values in data.items():
        if isinstance(values, (str, Mapping)) or not hasattr(values, "__len__"):
            raise TypeError(f"{name!r} must have a list with a value for each sample, not {type(values).__name__}.")
    return [Column(_label(name), _values(values)) for name, values in data.items()]


def _named_columns(data: Any, is_transposed: bool) -> Optional[list[Column]]:
    """None for a matrix, which has no names."""
    if hasattr(data, "iloc") and hasattr(data, "columns"):
        return _of_pandas(data, is_transposed)
    if hasattr(data, "get_columns"):
        return [Column(series.name, series.to_list()) for series in data.get_columns()]
    if isinstance(data, Mapping):
        return _of_mapping(data)
    if getattr(getattr(data, "dtype", None), "names", None):
        return [Column(name, data[name]) for name in data.dtype.names]
    if isinstance(data, (list, tuple)) and data and all(isinstance(row, Mapping) for row in data):
        names = dict.fromkeys(name for row in data for name in row)
        return [Column(_label(name), [row.get(name) for row in data]) for name in names]
    return None


def _matrix_columns(data: Any, is_transposed: bool) -> list[Any]:
    if getattr(data, "ndim", None) == 2:
        return list(data if is_transposed else data.T)
    if not isinstance(data, (list, tuple)) or not all(hasattr(row, "__len__") for row in data):
        raise TypeError(
            "data must be a DataFrame, a 2-D array, a dict with a list for each model, a list of rows, or paths; "
            f"not this {type(data).__name__}."
        )
    if is_transposed:
        return list(data)
    for at, row in enumerate(data):
        if len(row) != len(data[0]):
            raise ValueError(f"Row {at + 1} has {len(row)} values, and the first has {len(data[0])}.")
    return list(zip(*data))


def encode(
    data: Any, models: Optional[Sequence[str]], marks: Mapping[str, Any], options: Mapping[str, Any]
) -> tuple[bytes, dict[str, Any]]:
    """The file, and the options with those that say what its columns are."""
    given = dict(options)
    is_transposed = given.get("layout") == "transposed"
    columns = _named_columns(data, is_transposed)
    if columns is None and models is None and not marks and npy.is_plain_array(data):
        return npy.matrix(data), given
    if columns is None:
        lists = _matrix_columns(data, is_transposed)
        models = [str(name) for name in (range(len(lists)) if models is None else models)]
        if len(models) != len(lists):
            raise ValueError(f"models has {len(models)} names, and the data has values for {len(lists)} models.")
        columns = [Column(name, values) for name, values in zip(models, lists)]
        given["layout"] = "wide"
    if models is not None and given.get("columns") is None:
        others = [given.get(option) for option in ("truth_column", "sample_column", "ignore_columns")]
        others += [given.get(option) for option in _MARK_OPTIONS.values()]
        taken = {name for names in others for name in ([names] if isinstance(names, str) else names or [])}
        given["columns"] = [name for name in models if name not in taken]
    rows = max((len(column.values) for column in columns), default=0)
    for kind, values in marks.items():
        option = _MARK_OPTIONS[kind]
        if given.get(option) not in (None, kind) or any(column.name == kind for column in columns):
            raise ValueError(f"{kind} is given twice. Give it as a list, or name a column in {option}.")
        columns.append(Column(kind, _values(values)))
        given[option] = kind
    is_race = given.get("method") == "sequential"
    return npy.records(columns, rows, None if is_race else "Write None or NaN where one is missing."), given
