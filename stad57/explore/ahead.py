"""Work done while the kernel is idle, so that a move does not have to wait for it."""

import asyncio
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from time import perf_counter
from typing import Any

import ipywidgets as widgets

from .controls import nearby, positions_of, values_of

STEPS = (1, -1, 2, -2, 3, -3, 4, -4)  # from where the control stands, nearest first
SLOW = 0.1  # seconds; after a frame that takes longer no more are drawn ahead, since a move could wait behind them
FRAMES_KEPT = 60  # by the browser, at about 0.1 MB each

Settings = dict[str, Any]
Frame = tuple[bytes, str, str]  # the JPEG, the equation and the verdict


def work_ahead(jobs: Iterable[Callable[[], Any]], pause: float = 0.5) -> None:
    """Do jobs while the kernel has nothing else to do, one at a time, so that a move never waits long.

    Outside a kernel there is no idle time, and nothing is done: a frame must be able to do any job for itself.
    """
    waiting = iter(jobs)

    def do_one() -> None:
        if job := next(waiting, None):
            job()
            work_ahead(waiting, pause=0.02)

    if threading.current_thread() is threading.main_thread():  # on another, a cell could be drawing at the same time
        with suppress(RuntimeError):  # no event loop is running
            asyncio.get_running_loop().call_later(pause, do_one)


class Neighbours:
    """Sends the browser the frames on either side of the control in hand, so that a step needs no trip to the kernel.

    `render` makes the frame for some values, and `screen` carries it to the browser.
    """

    def __init__(
        self, controls: Mapping[str, widgets.Widget], render: Callable[[Settings], Frame], screen: widgets.Widget
    ) -> None:
        self._controls, self._render, self._screen = controls, render, screen
        self._in_hand: str | None = None
        self._sent: deque[Settings] = deque(maxlen=FRAMES_KEPT)
        self._ready: deque[tuple[Settings, Frame]] = deque(maxlen=len(STEPS))
        self._round = 0

    def frame(self, values: Settings) -> Frame:
        """The frame for these values, which is not drawn again if it was drawn ahead."""
        return next((frame for known, frame in self._ready if known == values), None) or self._render(values)

    def take(self, index: int, afresh: bool) -> None:
        """The pointer or the keyboard has come to a control. A page that is `afresh` holds no frames yet."""
        self._in_hand = list(self._controls)[index]
        if afresh:
            self._sent.clear()
        self.go_on(pause=0)

    def go_on(self, pause: float = 0.05) -> None:
        """Start again from where the controls stand now. The moves of a drag come within the pause, and put it off."""
        self._round += 1
        if self._in_hand:
            if (here := positions_of(self._controls)) not in self._sent:
                self._sent.append(here)
            work_ahead(self._jobs(self._in_hand, self._round), pause)

    def _jobs(self, name: str, round: int) -> Iterator[Callable[[], None]]:
        control = self._controls[name]
        for position, value in nearby(control, STEPS):
            if round != self._round:
                return
            positions = positions_of(self._controls) | {control.model_id: position}
            if positions not in self._sent:
                yield partial(self._try, positions, values_of(self._controls) | {name: value})

    def _try(self, positions: Settings, values: Settings) -> None:
        started = perf_counter()
        self._sent.append(positions)
        with suppress(Exception):  # nobody has asked for this frame; the error is shown if somebody does
            jpeg, equation, verdict = frame = self._render(values)
            self._ready.append((values, frame))
            self._screen.send({"drawn": positions, "equation": equation, "verdict": verdict}, [jpeg])
        if perf_counter() - started > SLOW:
            self._round += 1
