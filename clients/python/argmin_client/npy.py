"""Writes NumPy's format without NumPy. A structured array carries the names of its columns."""

import math
import numbers
import struct
from decimal import Decimal
from typing import Any, NamedTuple, Optional, Sequence

_SIZES = {"b": (1,), "i": (1, 2, 4, 8), "u": (1, 2, 4, 8), "f": (4, 8)}
_LARGEST_EXACT = 2**53
_CHUNK_BYTES = 2**20


class Column(NamedTuple):
    name: str
    values: Any
    names_rows: bool = False


class _Packed(NamedTuple):
    type: str
    size: int
    cells: bytes


def is_plain_array(values: Any) -> bool:
    """Whether it is a NumPy array of numbers whose bytes can be sent as they are."""
    dtype = getattr(values, "dtype", None)
    if not hasattr(values, "tobytes") or hasattr(values, "mask") or dtype is None:
        return False
    return dtype.itemsize in _SIZES.get(dtype.kind, ())


def _plain(value: Any) -> Any:
    """A cell as a number, a text, or None where it is missing."""
    if hasattr(value, "item") and getattr(value, "ndim", None) == 0:
        value = value.item()
    if type(value).__name__ in ("NoneType", "NAType", "NaTType"):
        return None
    if isinstance(value, int) and abs(value) > _LARGEST_EXACT:
        # As doubles, two long ids could become one.
        return str(value)
    if isinstance(value, (numbers.Real, Decimal)):
        return None if math.isnan(value) else value + 0
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


def _pack(values: Any) -> _Packed:
    if is_plain_array(values):
        return _Packed(values.dtype.str, values.dtype.itemsize, values.tobytes())
    # Dates in nanoseconds would come out of tolist as numbers.
    is_date = getattr(getattr(values, "dtype", None), "kind", "") == "M" and hasattr(values, "tobytes")
    listed = values.astype("M8[us]") if is_date else values
    cells = list(listed.tolist() if hasattr(listed, "tolist") else listed)
    kinds = set(map(type, cells))
    if kinds <= {bool, int} and 0 <= min(cells, default=0) and max(cells, default=0) < 256:
        return _Packed("|u1", 1, bytes(cells))
    # Looking at each cell takes most of the time, and floats need none of it.
    cells = cells if kinds == {float} else [_plain(value) for value in cells]
    if str not in set(map(type, cells)):
        return _Packed("<f8", 8, struct.pack(f"<{len(cells)}d", *(math.nan if c is None else c for c in cells)))
    texts = [b"" if cell is None else str(cell).encode() for cell in cells]
    size = max(1, *map(len, texts))
    return _Packed(f"|S{size}", size, b"".join(text.ljust(size, b"\0") for text in texts))


def _header(descr: Any, shape: Sequence[int]) -> bytes:
    text = f"{{'descr': {descr!a}, 'fortran_order': False, 'shape': {tuple(shape)}, }}".encode()
    text += b" " * (-(len(text) + 13) % 64) + b"\n"
    return b"\x93NUMPY\x02\x00" + struct.pack("<I", len(text)) + text


def matrix(array: Any) -> bytes:
    """A plain array of any shape."""
    return _header(array.dtype.str, array.shape) + bytes(array.tobytes())


def records(columns: Sequence[Column], rows: int, short_columns: Optional[str] = None) -> bytes:
    """A row for each sample. Columns that stop early are refused with `short_columns`, if that is given."""
    packed = []
    for name, values, _ in columns:
        if len(values) != rows and (short_columns or len(values) > rows):
            raise ValueError(f"{name!r} has {len(values)} values, and there are {rows} rows. {short_columns or ''}")
        packed.append(_pack(values if len(values) == rows else [*values, *[None] * (rows - len(values))]))
    descr = [
        ((f"index {at}", column.name) if column.names_rows else column.name, field.type)
        for at, (column, field) in enumerate(zip(columns, packed))
    ]
    width = sum(field.size for field in packed)
    parts = [_header(descr, [rows])]
    # The cells are dealt out a byte of each at a time, over as many rows as stay in the cache.
    height = max(256, _CHUNK_BYTES // max(1, width))
    for first in range(0, rows, height):
        last = min(rows, first + height)
        chunk, offset = bytearray((last - first) * width), 0
        for _, size, cells in packed:
            for byte in range(size):
                chunk[offset + byte::width] = cells[first * size + byte:last * size:size]
            offset += size
        parts.append(bytes(chunk))
    return b"".join(parts)
