"""The controls that an explorer can have."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import ipywidgets as widgets

from ..core.arguments import as_number


def _look(label: str) -> dict[str, Any]:
    return {"description": label, "style": {"description_width": "initial"}, "layout": {"width": "auto"}}


def slider(label: str, value: float, low: float, high: float, step: float = 0.01) -> widgets.Widget:
    """A slider. It gives whole numbers if its step is an int."""
    if not low <= as_number(value, label) <= high:
        raise ValueError(
            f"This explorer's {label} runs from {low:g} to {high:g}. Start it in that range, not at {value:g}."
        )
    if isinstance(step, int):
        return widgets.IntSlider(value, min=low, max=high, step=step, **_look(label))
    decimals = max(-int(Decimal(str(number)).normalize().as_tuple().exponent) for number in (step, round(value, 4)))
    return widgets.FloatSlider(
        value, min=low, max=high, step=step, readout_format=f".{max(decimals, 0)}f", **_look(label)
    )


def choice(label: str, value: Any, options: Sequence[Any]) -> widgets.Widget:
    """One of a few options: a menu of words, or a slider over numbers such as 20, 50, 100, 200."""
    if value not in options:
        raise ValueError(f"This explorer's {label} is one of {', '.join(map(repr, options))}, not {value!r}.")
    kind = widgets.Dropdown if isinstance(value, str) else widgets.SelectionSlider
    return kind(value=value, options=list(options), **_look(label))
