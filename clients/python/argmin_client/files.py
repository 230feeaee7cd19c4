"""Files and folders, under the names by which the service tells their models."""

import os
from pathlib import Path
from typing import Any, Iterator, Optional


def paths_in(data: Any) -> Optional[list[Path]]:
    """None unless the data is a path or a list of them."""
    items = data if isinstance(data, (list, tuple)) else [data]
    if items and all(isinstance(item, (str, os.PathLike)) for item in items):
        return [Path(item) for item in items]
    return None


def _walk(folder: Path, name: str) -> Iterator[tuple[str, Path]]:
    for entry in sorted(folder.iterdir()):
        if entry.name.startswith(".") or entry.name == "__pycache__":
            continue
        if entry.is_file():
            yield f"{name}/{entry.name}", entry
        elif entry.is_dir() and not entry.is_symlink():
            yield from _walk(entry, f"{name}/{entry.name}")


def read(paths: list[Path]) -> list[tuple[Optional[str], bytes]]:
    """A file goes without its folders, unless two would clash. Those in a folder keep their paths."""
    names = [Path(os.path.abspath(path)).name for path in paths]
    if len(set(names)) < len(names):
        names = [path.as_posix() for path in paths]
    files: list[tuple[Optional[str], bytes]] = []
    for name, path in zip(names, paths):
        found = list(_walk(path, name)) if path.is_dir() else [(name, path)]
        if not found:
            raise FileNotFoundError(f"The folder {str(path)!r} holds no files.")
        files += [(own, file.read_bytes()) for own, file in found]
    return files
