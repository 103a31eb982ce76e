"""The controls that an explorer can have."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

import ipywidgets as widgets

from ..core.arguments import as_number

STEPPED = (widgets.IntSlider, widgets.FloatSlider, widgets.Dropdown, widgets.SelectionSlider)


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


def _exact(value: Any) -> Any:
    """Rounding undoes a slider's float error, so that a unit root is exactly 1."""
    return round(value, 10) + 0.0 if isinstance(value, float) else value


def values_of(controls: Mapping[str, widgets.Widget]) -> dict[str, Any]:
    """Each control's value, by its name."""
    return {name: _exact(control.value) for name, control in controls.items()}


def positions_of(controls: Mapping[str, widgets.Widget]) -> dict[str, Any]:
    """Where each control stands, as the browser knows it: by its widget's id, an option's index or else the value."""
    return {control.model_id: _exact(getattr(control, "index", control.value)) for control in controls.values()}


def nearby(control: widgets.Widget, steps: Iterable[int]) -> Iterator[tuple[Any, Any]]:
    """The position and the value at each of these numbers of steps from where a control stands, if it goes so far."""
    for step in steps:
        if hasattr(control, "options"):
            if 0 <= (index := control.index + step) < len(control.options):
                yield index, control.options[index]
        elif control.min <= (value := _exact(control.value + step * control.step)) <= control.max:
            yield value, value
