"""A progress bar for a person who is waiting. Scripts, graders and stored notebooks see nothing of it."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from html import escape
from time import monotonic
from typing import Any

PATIENCE = 1.0  # seconds before the bar appears


def _in_live_notebook() -> bool:
    """A front end with a person at it accepts input(); tools that run notebooks in batch do not."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    kernel: Any = getattr(shell, "kernel", None)
    return hasattr(kernel, "get_parent") and bool(kernel.get_parent().get("content", {}).get("allow_stdin"))


@contextmanager
def _notebook_bar(total: int) -> Iterator[Callable[[str], None]]:
    from IPython.display import DisplayHandle

    handle, start, done, shown = DisplayHandle(), monotonic(), 0, False

    def advance(text: str) -> None:
        nonlocal done, shown
        done += 1
        if monotonic() - start >= PATIENCE:
            bar = f"<progress aria-label='Progress' value='{done}' max='{total}'></progress>"
            html = f"{bar} {done} of at most {total}: {escape(text)}"
            (handle.update if shown else handle.display)({"text/html": html}, raw=True)
            shown = True

    try:
        yield advance
    finally:
        if shown:
            handle.update({"text/plain": ""}, raw=True)


@contextmanager
def progress_bar(total: int) -> Iterator[Callable[[str], None]]:
    """Yields a function to call, with a few words, before each of at most `total` steps."""
    if _in_live_notebook():
        with _notebook_bar(total) as advance:
            yield advance
    elif sys.stdout is not None and sys.stdout.isatty():
        from tqdm import tqdm

        with tqdm(total=total, file=sys.stdout, delay=PATIENCE, leave=False, unit="model") as bar:

            def tick(text: str) -> None:
                bar.set_postfix_str(text, refresh=False)
                bar.update()

            yield tick
    else:
        yield lambda text: None
