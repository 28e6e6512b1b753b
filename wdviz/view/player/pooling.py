"""JSON in which a repeated part is written once. `pooling.js` reads it."""

from __future__ import annotations

import json
from typing import Any

_SHORTEST_PART = 24  # characters; a reference to less would save nothing


def pooled(data: dict[str, Any]) -> dict[str, Any]:
    """`{"#": n}` stands for `parts[n]`, and a part refers only to those before it."""
    parts: list[Any] = []
    numbers: dict[str, int] = {}
    encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode

    def refer(value: Any) -> Any:
        if not isinstance(value, dict | list | tuple | str):
            return value
        if len(text := encode(value)) < _SHORTEST_PART:
            return value
        if text not in numbers:
            if isinstance(value, dict):
                value = {key: refer(item) for key, item in value.items()}
            elif not isinstance(value, str) and '"' in text:  # bare numbers stay together
                value = [refer(item) for item in value]
            numbers[text] = len(parts)
            parts.append(value)
        return {"#": numbers[text]}

    return {"whole": refer(data), "parts": parts}
