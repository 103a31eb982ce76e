"""What lateness costs, worked out afresh whenever marks are read, and written where nbgrader's own export looks."""

import math
from dataclasses import dataclass
from datetime import datetime, timedelta

from nbgrader import api

from ...core.wording import counted
from ..grade.records import Receipt
from .dates import Dates
from .policy import FILE, Policy

DAY = timedelta(days=1)
NO_TIME = "The download marks it late but gives no time, so nothing was taken off for that here."


@dataclass(frozen=True)
class Timing:
    """How one submission stands. `brief` is for the instructor's lists, and `reason` for the student."""

    late: bool = False
    penalty: float = 0
    brief: str = ""
    reason: str = ""
    excused: bool = False
    untimed: bool = False


def settle(dates: Dates, due: datetime | None, work: api.SubmittedNotebook, receipt: Receipt, most: float) -> Timing:
    """Bring a submission's time, extension and penalty in the gradebook up to date."""
    policy, submission = dates.policy, work.assignment
    allowance = dates.for_work(submission.student_id, receipt)
    submission.timestamp = handed_in = _handed_in(dates, submission, receipt)
    if due and allowance.due:
        submission.extension = max(policy.to_utc(allowance.due, fold=1) - due, timedelta()) or None
    if allowance.excused:
        timing = Timing(excused=True)
    elif due and handed_in:
        timing = _judge(policy, work, handed_in, submission.duedate, most)
    elif due and receipt.late:
        timing = Timing(True, 0, "late, at an unknown time", NO_TIME, untimed=True)
    else:
        timing = Timing(receipt.late, 0, "late" * receipt.late, untimed=bool(due))
    work.late_submission_penalty = timing.penalty or None
    return timing


def cost(policy: Policy, handed_in: datetime, due: datetime, score: float, most: float) -> tuple[float, str]:
    """The marks that late work loses under `term.toml`, and the rule that takes them."""
    rules = policy.late
    by_the_clock = policy.local(handed_in).replace(tzinfo=None) - policy.local(due).replace(tzinfo=None)
    # The day on which the clocks go back has 25 hours, and is still one day.
    elapsed = min(handed_in - due, by_the_clock) if handed_in - due > DAY else handed_in - due
    days = (elapsed - timedelta(minutes=rules.grace_minutes)) / DAY
    if days <= 0:
        return 0, f"That is within the {rules.grace_minutes:g} minutes of grace."
    if rules.cut_off_days is not None and days > rules.cut_off_days:
        return score, f"Work more than {counted(rules.cut_off_days, 'day')} late gets no marks."
    base, named = (most, f"the {most:g} marks") if rules.percent_of == "maximum" else (score, "the marks earned")
    rule = f"Each day or part of one costs {rules.percent_per_day:g}% of {named}, and this counts as {math.ceil(days)}."
    return round(math.ceil(days) * rules.percent_per_day / 100 * base, 2), rule * (rules.percent_per_day > 0)


def in_words(policy: Policy) -> str:
    rules = policy.late
    if policy.plugin:
        return "Late work is charged by the plugin in nbgrader_config.py."
    if not rules.has_a_cost:
        return f"Late work is noted, and costs nothing. Set a policy under [late] in {FILE}."
    base = "the maximum" if rules.percent_of == "maximum" else "the marks earned"
    parts = [f"loses {rules.percent_per_day:g}% of {base} for each day or part of one"] * bool(rules.percent_per_day)
    parts += [] if rules.cut_off_days is None else [f"gets 0 after {counted(rules.cut_off_days, 'day')}"]
    grace = f", with {rules.grace_minutes:g} minutes of grace" * bool(rules.grace_minutes)
    return f"Late work {' and '.join(parts)}{grace}."


def _judge(policy: Policy, work: api.SubmittedNotebook, handed_in: datetime, due: datetime, most: float) -> Timing:
    extended = bool(work.assignment.extension)
    if (seconds := (handed_in - due).total_seconds()) <= 0:
        reason = f"Handed in on time, with your extension to {policy.show(due)}."
        return Timing(brief="on time, with an extension", reason=reason) if extended else Timing()
    if policy.plugin:
        penalty = policy.plugin.late_submission_penalty(work.assignment.student_id, work.score, seconds) or 0
        rule = "The course's late policy applies."
    else:
        penalty, rule = cost(policy, handed_in, due, work.score, most)
    penalty, span = min(max(penalty, 0), work.score), _span(seconds)
    deadline = f"{'your extended' if extended else 'the'} deadline of {policy.show(due)}"
    sums = f"So {penalty:.4g} came off the {work.score:.4g} that you earned." if penalty else "Nothing was taken off."
    reason = " ".join(filter(None, [f"Handed in {policy.show(handed_in)}, {span} after {deadline}.", rule, sums]))
    return Timing(True, penalty, f"late by {span}" + ", after an extension" * extended, reason)


def _handed_in(dates: Dates, submission: api.SubmittedAssignment, receipt: Receipt) -> datetime | None:
    """The instructor's word comes first, then the stamp of nbgrader's exchange, then the download's."""
    if stated := dates.stated_time(submission.student_id, receipt):
        return dates.policy.to_utc(stated)
    folder = dates.course.folder("submitted", dates.assignment, submission.student_id)
    if receipt.handed_in and not (folder / "timestamp.txt").exists():
        return dates.policy.to_utc(receipt.handed_in)
    return submission.timestamp


def _span(seconds: float) -> str:
    """The two largest units.

    >>> _span(93_700), _span(1)
    ('1 day 2 hours', '1 minute')
    """
    hours, minutes = divmod(math.ceil(seconds / 60), 60)
    amounts = {"day": hours // 24, "hour": hours % 24, "minute": minutes}
    return " ".join([counted(amount, unit) for unit, amount in amounts.items() if amount][:2])
