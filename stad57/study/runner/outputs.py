"""Keep a bounded amount of what a cell shows, whether it has just run or was saved with its outputs."""

import base64
import json
import re
from typing import Any

Output = dict[str, Any]
TEXT_LIMIT, RICH_LIMIT = 20_000, 3_000_000  # characters in one cell
LONGEST_ALT = 2000  # characters in a figure's text alternative
SHOWN = ("text/plain", "text/html", "text/latex", "text/markdown", "image/png", "image/jpeg")


def plain(text: str) -> str:
    """Text that can be saved as UTF-8, without terminal colour codes."""
    return re.sub(r"\x1b\[[0-9;]*[A-Za-z]|\x00", "", text.encode("utf-8", "replace").decode("utf-8"))


class Outputs:
    """What one cell has shown."""

    def __init__(self) -> None:
        self.items: list[Output] = []
        self.text_left, self.rich_left, self.cut = TEXT_LIMIT, RICH_LIMIT, False

    def write(self, name: str, text: str) -> None:
        self.cut |= len(text) > self.text_left
        if text := text[: self.text_left]:
            self.text_left -= len(text)
            if not self.items or self.items[-1].get("name") != name:
                self.items.append({"output_type": "stream", "name": name, "text": ""})
            self.items[-1]["text"] += text

    def show(self, kind: str, data: dict[str, Any], metadata: Any = None) -> None:
        data = {key: base64.b64encode(v).decode() if isinstance(v, bytes) else str(v) for key, v in data.items()}
        data = {key: data[key] for key in SHOWN if key in data}
        self.cut |= len(data.get("text/plain", "")) > TEXT_LIMIT
        data["text/plain"] = data.get("text/plain", "")[:TEXT_LIMIT]
        self.rich_left -= len(json.dumps(data)) + 5000  # so that the number of outputs is bounded too
        self.cut |= self.rich_left < 0
        if self.rich_left >= 0:
            self.items.append({"output_type": kind, "data": data} | _alt(metadata))
        elif kind == "execute_result":  # it may be a test's partial credit
            self.items.append({"output_type": kind, "data": {"text/plain": data["text/plain"][:200]}})


def _alt(metadata: Any) -> Output:
    match metadata:
        case {"image/png": {"alt": str(words)}}:
            return {"alt": words[:LONGEST_ALT]}
    return {}
