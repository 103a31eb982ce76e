"""A task and its worked solution as a student sees them: typeset, or as plain text."""

import re
from base64 import b64encode
from html import escape
from io import BytesIO
from typing import Any

from ...core.mathml import to_text
from ...questions.markup import prose
from .exercise import Task
from .parts import Number


def rich(text: str) -> str:
    """Text with `code` in backticks and LaTeX between dollar signs."""
    pieces = re.split("`(.+?)`", text)
    return "".join(f"<code>{escape(piece)}</code>" if i % 2 else prose(piece) for i, piece in enumerate(pieces))


def _requests(task: Task) -> list[tuple[str, list[str]]]:
    """What each part asks, and its options."""
    return [
        (f"`{name}`: {part.label}" if name else part.label, [f"({k}) {text}" for k, text in part.options().items()])
        for name, part in task.named_parts.items()
    ]


def _rounding(task: Task) -> list[str]:
    decimals = any(isinstance(part, Number) and not isinstance(part.key, int) for part in task.named_parts.values())
    return ["Give three decimals, and round only at the end."] * decimals


def statement_text(task: Task) -> str:
    asked = [line for request, options in _requests(task) for line in (request, *options)]
    return "\n".join(filter(None, [to_text(task.text), task.printout, *map(to_text, asked), *_rounding(task)]))


def statement_html(task: Task) -> str:
    html = "".join(f"<p>{rich(paragraph)}</p>" for paragraph in task.text.splitlines())
    html += f'<pre style="white-space: pre; overflow-x: auto">{escape(task.printout)}</pre>' * bool(task.printout)
    html += _picture(task.figure()) if task.figure else ""
    for request, options in _requests(task):
        html += f"<p>{rich(request)}</p>"
        html += "".join(f'<p style="padding-left: 3em; text-indent: -1.6em">{rich(line)}</p>' for line in options)
    return html + "".join(f"<p>{line}</p>" for line in _rounding(task))


def solution_html(task: Task) -> str:
    steps = "".join(f"<li>{rich(step)}</li>" for step in task.steps)
    model = "".join(part.model_answer() for part in task.named_parts.values())
    return f"<details><summary>A worked solution</summary>{model}<ol>{steps}</ol></details>"


def _picture(figure: Any) -> str:
    import matplotlib.pyplot as plt
    from PIL import Image

    from ...plots.in_words.panels import alt_text
    from ...plots.style import DPI, png_bundle

    figure.savefig(file := BytesIO(), format="png", dpi=DPI, pil_kwargs={"compress_level": 0})
    alt = escape(alt_text(figure))
    plt.close(figure)
    source = b64encode(png_bundle(Image.open(file), "")[0]["image/png"]).decode()
    return f'<img alt="{alt}" style="width: 100%" src="data:image/png;base64,{source}">'
