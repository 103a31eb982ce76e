"""Mark a student's answer to an exercise, and reply."""

from collections.abc import Mapping
from typing import Any

from ...core.mathml import to_text
from ..reply import CheckFailed, has_reader, say
from .exercise import IDENTIFIER, Exercise, Task, tidy_identifier
from .pages import rich, solution_html
from .parts import CLOSE, NOT_THE_VALUE, Judged, Verdict


class PartialMarks(float):
    """Some of a problem's marks. nbgrader takes the number that a test cell ends with as its score."""

    mistake: str | None = None

    def _repr_html_(self) -> str:
        return ""  # the reply has given the number already


def task_for(exercise: Exercise, namespace: Mapping[str, Any]) -> Task:
    """The task of the student whose notebook this is."""
    identifier = tidy_identifier(namespace.get(IDENTIFIER)) if exercise.is_personal else ""
    if exercise.is_personal and not identifier:
        advice = f"your numbers are drawn from `{IDENTIFIER}`. Type it in the cell at the top, and run that cell."
        raise CheckFailed(exercise.name, "not attempted", advice)
    return exercise.task(identifier)


def _is_blank(answer: Any) -> bool:
    if isinstance(answer, Mapping):
        return all(map(_is_blank, answer.values()))
    return answer is None or answer is ... or isinstance(answer, str) and not answer.strip(" \t\n.")


def judge(task: Task, answer: Any) -> dict[str, Verdict]:
    """Each part's verdict, by its name."""
    if "" in task.named_parts:
        return {"": task.named_parts[""].judge(answer)}
    if not isinstance(answer, Mapping):
        form = ", ".join(f"{name}=..." for name in task.named_parts)
        return dict.fromkeys([""], Verdict(0, f"Keep the form `dict({form})`, with your answers in place of the dots."))
    verdicts = {
        name: Verdict(0, "Not answered yet.") if _is_blank(answer.get(name)) else part.judge(answer[name])
        for name, part in task.named_parts.items()
    }
    unsettled = None  # a number that is right for a poor fit is wrong, but the arithmetic is not to blame
    for name, part in task.named_parts.items():
        if isinstance(part, Judged) and verdicts[name].mistake:
            unsettled = name
        elif unsettled and verdicts[name].advice in (CLOSE, NOT_THE_VALUE):
            verdicts[name] = Verdict(
                0, f"That is not the value. Settle `{unsettled}` first, and then work this out again."
            )
    return verdicts


def check_exercise(exercise: Exercise, namespace: Mapping[str, Any], marks: float | None) -> PartialMarks | None:
    """Return None for a right answer, and a share of `marks` for one that is partly right. Otherwise raise."""
    __tracebackhide__ = True
    name, task = exercise.name, task_for(exercise, namespace)
    nudge = f'For a nudge, run `hint("{name}")`.'
    if _is_blank(answer := namespace.get(name)):
        raise CheckFailed(name, "not attempted", f"not attempted yet. Answer in the cell above, and run it. {nudge}")
    verdicts = judge(task, answer)
    weights = {key: part.weight for key, part in task.named_parts.items()}
    share = sum(weights.get(key, 0) * verdict.share for key, verdict in verdicts.items()) / sum(weights.values())
    mistake = next((verdict.mistake for verdict in verdicts.values() if verdict.mistake), None)

    def reply(heading: str, last: str = "") -> tuple[str, str]:
        text, html = [heading], [f"<p><b>{heading}</b></p>"]
        for key, verdict in verdicts.items():
            line = f"{'✓' if verdict.share == 1 else '✗'} `{key}` {verdict.advice}" if key else verdict.advice
            text.append(line if verdict.html else to_text(line))
            html.append(verdict.html or f"<p>{rich(line)}</p>")
        return "\n".join(filter(None, [*text, last])), "".join(html) + f"<p>{rich(last)}</p>"

    if share == 1:
        text, html = reply(f"✓ {name}: right.")
        say(text, html + solution_html(task) if has_reader() else "")
        return None
    if marks and (earned := PartialMarks(round(marks * share, 2))):
        say(*reply(f"◐ {name}: {earned:g} of {marks:g} marks so far.", nudge))
        earned.mistake = mistake
        return earned
    text, html = reply(f"✗ {name}: not right yet.", nudge)
    failure = CheckFailed(name, "known mistake" if mistake else "wrong value", text.partition(": ")[2], mistake)
    failure.html = html
    raise failure
