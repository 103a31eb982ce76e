"""Stop an answer that runs for too long.

The clock counts this thread's processor time, so a busy machine costs an answer nothing. It is read from a trace
function between the answer's lines, which needs no signal and so works on every platform and in any thread.
"""

import dis
import time
from types import FrameType
from typing import Any

processor_time = getattr(time, "thread_time", time.process_time)


class TooSlow(BaseException):
    """Not an `Exception`, so that an answer's `except Exception` lets it through."""


class Clock:
    def __init__(self, seconds: float) -> None:
        self.deadline = processor_time() + seconds
        self.next_look = time.perf_counter() + seconds  # the wall clock is cheaper to read, and is never behind
        self.paused_at: float | None = None
        self.stopped = False
        self.patience = 1000
        self.calls_overdue = 0

    def on_line(self, frame: FrameType, event: str, arg: Any) -> Any:
        if time.perf_counter() > self.next_look and event == "line" and self._is_up():
            self._stop_when_safe(frame)
        return self.on_line

    def on_library_call(self) -> None:
        """A library can be sent round a loop too, and then the answer's next line never comes."""
        if time.perf_counter() > self.next_look and self._is_up():
            self.calls_overdue += 1
            if self.calls_overdue > 500:
                self._stop()

    def pause(self, frame: FrameType) -> Any:
        """Do not count the time until this frame returns."""
        self.paused_at, frame.f_trace_lines = processor_time(), False
        return self._on_paused

    def _on_paused(self, frame: FrameType, event: str, arg: Any) -> Any:
        if event == "return" and self.paused_at is not None:
            self.deadline, self.paused_at = self.deadline + processor_time() - self.paused_at, None
        return self._on_paused

    def _is_up(self) -> bool:
        left = self.deadline - processor_time()
        self.next_look = time.perf_counter() + left
        return left <= 0

    def _stop(self) -> None:
        self.stopped = True
        raise TooSlow

    def _stop_when_safe(self, frame: FrameType) -> None:
        if self.patience and _could_catch(frame):
            self.patience -= 1  # a trace function can raise only once, so wait for a line outside any `try`
        else:
            self._stop()


def _could_catch(frame: FrameType) -> bool:
    """Whether this line, or one of the answer's lines that led to it, is in a `try`."""
    caller: FrameType | None = frame
    while caller and caller.f_globals is frame.f_globals and caller.f_code.co_name != "<module>":
        entries = dis.Bytecode(caller.f_code).exception_entries  # type: ignore[attr-defined]
        if any(entry.start <= caller.f_lasti < entry.end for entry in entries):
            return True
        caller = caller.f_back
    return False
