"""Which kind of question to ask next. FSRS, a model of forgetting, says when each is due."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime, timedelta
from random import Random
from typing import NamedTuple

from .history import Attempt, History
from .question import Kind

STATES = ("weak", "due", "new", "known")  # in the order of asking
GAP = 3  # other questions between a miss and its second go


class Memory(NamedTuple):
    """A kind is "weak" if it was missed last time, and "due" once the chance of `recall` has fallen to 90%."""

    state: str = "new"
    recall: float = 0
    stability: float = 0  # in days


def memories(attempts: Iterable[Attempt], now: datetime | None = None) -> dict[str, Memory]:
    """The state of each kind that has been tried, from its attempts, oldest first."""
    if not (attempts := list(attempts)):
        return {}
    from fsrs import Card, Rating, Scheduler

    now = now or datetime.now(UTC)
    scheduler = Scheduler(learning_steps=[timedelta(minutes=10)], enable_fuzzing=False)
    cards: dict[str, Card] = {}
    last_right = {}
    for time, kind, right in attempts:
        rating = Rating.Good if right else Rating.Again
        cards[kind], _ = scheduler.review_card(cards.get(kind) or Card(0), rating, min(time, now))  # clocks go wrong
        last_right[kind] = right
    return {
        kind: Memory(
            "weak" if not last_right[kind] else "due" if card.due <= now else "known",
            scheduler.get_card_retrievability(card, now),
            card.stability or 0,
        )
        for kind, card in cards.items()
    }


def neediest_first(deck: Sequence[Kind], history: History, rng: Random) -> Iterator[tuple[Kind, str]]:
    """Kinds without end, each with its state. A round asks them all, and gives each miss one more go."""
    kind = None
    while True:
        known = memories(history.attempts())
        shuffled = [(one, known.get(one.name, Memory())) for one in rng.sample(deck, len(deck))]
        shuffled.sort(key=lambda pair: (STATES.index(pair[1].state), pair[1].recall, pair[1].stability))
        queue = [(one, memory.state) for one, memory in shuffled]
        if queue[0][0] is kind:
            queue.insert(1, queue.pop(0))  # never the same twice running
        retried = set()
        while queue:
            kind, state = queue.pop(0)
            before = len(history.own)
            yield kind, state
            if queue and kind.name not in retried and any(not attempt.right for attempt in history.own[before:]):
                retried.add(kind.name)
                queue.insert(GAP, (kind, "weak"))
