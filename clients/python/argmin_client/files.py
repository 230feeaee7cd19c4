"""Files and folders, under the names by which the service tells their models."""

import os
import re
import warnings
from pathlib import Path
from typing import Any, Iterator, Optional

from .errors import ArgminWarning, refusal


def paths_in(data: Any) -> Optional[list[Path]]:
    """None unless the data is a path or a list of them."""
    items = data if isinstance(data, (list, tuple)) else [data]
    if items and all(isinstance(item, (str, os.PathLike)) for item in items):
        return [Path(item) for item in items]
    return None


# A model's results, or a folder of them, could have such a name. The service has the same rule.
_MAY_BE_RESULTS = re.compile(
    r"(\.(csv|tsv|txt|dat|jsonl?|ndjson|parquet|pq|arrows?|feather|ipc|npy|xlsx?|ods|eval|zip|tar|t?gz|zst|xz|bz2)$)"
    r"|^(?!.*\.[a-z]\w*$)",
    re.IGNORECASE,
)
_LITTER = {".git", ".venv", ".ipynb_checkpoints", "__pycache__"}
_NAMES_SHOWN = 20

Found = tuple[str, Optional[Path]]


def _walk(folder: Path, name: str, hidden: bool, above: tuple[Path, ...] = ()) -> Iterator[Found]:
    """Everything below a folder, with no path for what is left out. Links are followed, but not back up."""
    real = folder.resolve()
    if any(one.is_relative_to(real) for one in above):
        yield name, None
        return
    for entry in sorted(folder.iterdir()):
        own = f"{name}/{entry.name}"
        if entry.name in _LITTER or (entry.name.startswith(".") and not hidden):
            yield own, None
        elif entry.is_dir():
            yield from _walk(entry, own, hidden, (*above, real))
        elif entry.is_symlink() and not entry.exists() and _MAY_BE_RESULTS.search(entry.name):
            detail = (
                f"{str(entry)!r} is a link to {os.readlink(entry)!r}, which cannot be reached, and it may be a model's "
                "results. Mend the link, or remove it."
            )
            raise refusal(422, "broken-link", detail)
        else:
            yield own, entry if entry.is_file() else None


def _warn_of(names: list[str]) -> None:
    names = sorted(names, key=lambda name: not _MAY_BE_RESULTS.search(name.rsplit("/", 1)[-1]))
    more = f" and {len(names) - _NAMES_SHOWN} more" if len(names) > _NAMES_SHOWN else ""
    message = f"Not sent, being hidden or no plain file: {', '.join(map(repr, names[:_NAMES_SHOWN]))}{more}."
    warnings.warn(ArgminWarning("skipped-files", message), stacklevel=5)


def read(paths: list[Path], has_pattern: bool = False) -> list[tuple[Optional[str], bytes]]:
    """A file goes without its folders, unless two would clash or a pattern may speak of them.

    Those in a folder keep their paths. Hidden ones are sent only for a pattern to match.
    """
    names = [Path(os.path.abspath(path)).name for path in paths]
    clash = len(set(names)) < len(names)
    found: list[Found] = []
    for own, path in zip(names, paths):
        name = path.as_posix() if clash or (has_pattern and path.name == own) else own
        below = list(_walk(path, name, has_pattern)) if path.is_dir() else [(name, path)]
        if not any(file for _, file in below):
            raise FileNotFoundError(f"The folder {str(path)!r} holds no files.")
        found += below
    left_out = [name for name, file in found if not file]
    if left_out:
        _warn_of(left_out)
    return [(name, file.read_bytes()) for name, file in found if file]
