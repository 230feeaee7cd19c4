"""Columns whose type says that they hold no scores, though as bytes they look like a model's."""

import re
import warnings
from typing import Any, Mapping, Sequence

from .errors import ArgminError, ArgminWarning

_CODE = re.compile(r"\s*([+-]?\d+(\.0*)?|true|false)?\s*", re.IGNORECASE)


def is_lookalike(values: Any) -> bool:
    """Durations, categories that are numbers, and whole numbers written as text."""
    dtype = getattr(values, "dtype", None)
    kind = getattr(dtype, "kind", "O")
    if kind in "biufM":
        return False
    categories = values.dtype.categories if str(dtype) == "category" else None
    if kind == "m" or (categories is not None and not any(isinstance(one, str) for one in categories)):
        return True
    has_text = False
    for cell in values if categories is None else categories:
        text = cell.decode(errors="replace") if isinstance(cell, bytes) else cell
        if isinstance(text, str):
            if not _CODE.fullmatch(text):
                return False
            has_text = True
        elif not (cell is None or type(cell).__name__ == "NAType" or (isinstance(cell, float) and cell != cell)):
            return False
    return has_text


def left_out(reading: Mapping[str, Any], lookalikes: Sequence[str], is_strict: bool) -> list[str]:
    """Those that the service would read as models beside plain numbers. Where all are alike, they are the models."""
    models = [model["name"] for model in reading.get("models", [])]
    names = [name for name in lookalikes if name in models]
    if reading.get("plan", {}).get("layout") != "wide" or len(names) in (0, len(models)):
        return []
    detail = (
        f"Categories, text and durations are not taken for models beside numbers: {', '.join(map(repr, names))}. "
        "List all the models in models, or the rest in ignore_columns."
    )
    if is_strict:
        raise ArgminError({
            "status": 422, "code": "unread-column", "detail": detail, "option": "ignoreColumns", "choices": names,
        })
    warnings.warn(ArgminWarning("unread-column", detail), stacklevel=4)
    return names
