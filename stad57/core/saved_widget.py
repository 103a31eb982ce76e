"""Widgets that leave something to read in a saved notebook, under ipywidgets 7 as under 8."""

from typing import Any

import ipywidgets

VIEW = "application/vnd.jupyter.widget-view+json"


class SavedWidget:
    """Put this before a widget's base class: ipywidgets 7 would save only the first 110 characters of its `repr`."""

    def _still(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """What a reader with no kernel sees, and its metadata."""
        return {"text/plain": repr(self)}, {}

    if hasattr(ipywidgets.Widget, "_ipython_display_"):  # only version 7 has it

        def _ipython_display_(self: Any) -> None:
            """Not left to the cell's result: Colab names its widget manager only in what passes through `display`."""
            from IPython.display import display

            data, metadata = self._still()
            live = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
            display({VIEW: live} | data, metadata=metadata, raw=True)
