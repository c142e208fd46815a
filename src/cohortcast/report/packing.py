"""Pack the report's data into one compressed string. scripts/unpack.js reverses it."""

import base64
import json
import math
import zlib
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

# Past this, differences of whole numbers are no longer exact in JavaScript.
LARGEST_EXACT = 2**50


@dataclass(frozen=True)
class Numbers:
    """An array that is kept to `decimals` places. NaN is a missing value."""

    values: NDArray[Any]
    decimals: int = 0


def pack(data: dict[str, Any]) -> str:
    """Base64 of the deflated JSON, a line feed, and the bytes of every Numbers in it."""
    arrays = bytearray()

    def stow(numbers: Numbers) -> dict[str, Any]:
        layout, content = _encoded(numbers)
        start = len(arrays)
        arrays.extend(content)
        return {"packed_at": start, "length": numbers.values.size, **layout}

    text = json.dumps(data, default=stow, separators=(",", ":"), allow_nan=False)
    return base64.b64encode(zlib.compress(text.encode() + b"\n" + arrays, 2)).decode()


def _encoded(numbers: Numbers) -> tuple[dict[str, Any], bytes]:
    """Neighbours are alike, so their differences are small, and their high bytes, stored together, deflate away."""
    values = numbers.values.ravel().astype("<f8")
    scaled = np.rint(values * 10**numbers.decimals)
    is_missing = np.isnan(scaled)
    if np.abs(scaled[~is_missing]).max(initial=0) > LARGEST_EXACT:
        return {"is_raw": True}, (scaled / 10**numbers.decimals).tobytes()
    missing = int(scaled[~is_missing].min(initial=0)) - 1
    steps = np.diff(np.where(is_missing, missing, scaled).astype("<i8"), prepend=0)
    unsigned = ((steps << 1) ^ (steps >> 63)).astype("<i8")
    width = math.ceil(int(unsigned.max(initial=0)).bit_length() / 8)
    planes = unsigned.view(np.uint8).reshape(-1, 8)[:, :width].T
    return {"width": width, "missing": missing, "decimals": numbers.decimals}, planes.tobytes()
