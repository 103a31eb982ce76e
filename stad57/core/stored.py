"""Check what was read from a JSON file, which anyone may have edited, against the types that it was written from."""

from typing import Any, get_args, get_origin, get_type_hints


def has_type(value: Any, hint: Any) -> bool:
    """Whether a value is of a plain type, or of a list or dictionary of such types. A whole number is a float too.

    >>> has_type({"a": [1, 0.5]}, dict[str, list[float]]), has_type({"a": [None]}, dict[str, list[float]])
    (True, False)
    """
    kind = get_origin(hint) or hint
    inside = value.values() if isinstance(value, dict) else value if isinstance(value, list) else []
    is_of_kind = isinstance(value, int | float if kind is float else kind)
    return is_of_kind and all(has_type(part, get_args(hint)[-1]) for part in inside)


def sound_fields(kind: type, stored: dict[str, Any]) -> dict[str, Any]:
    """The stored fields of a dataclass, without any that has the wrong type."""
    hints = get_type_hints(kind)
    return {name: value for name, value in stored.items() if name not in hints or has_type(value, hints[name])}
