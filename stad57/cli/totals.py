"""`stad57 totals`"""

from collections import Counter
from pathlib import Path

import click

from ..classroom import quick_imports
from ..core.wording import counted
from . import say


@click.command()
def command() -> None:
    """Write each student's total for the term.

    Groups of assignments, their weights and dropped marks are set in term.toml, which the first run writes. A student
    with work that is unreadable or still to be marked has a total "so far", and no final one.
    """
    with quick_imports():
        from ..classroom.course import Course
        from ..classroom.reports.mark_tables import term_skills_table, totals_table
        from ..classroom.term.policy import FILE, read_policy, start_policy
        from ..classroom.term.totals import term_totals
        from ..core.files import write

    course = Course(Path.cwd())
    if start_policy(course):
        click.echo(f"Wrote {FILE}, where you can set weights and dropped marks.")
    term = term_totals(course, read_policy(course))
    write(totals := course.grades / "totals.csv", totals_table(term))
    write(skills := course.grades / "totals-skills.csv", term_skills_table(term))

    final = sum(total.final is not None for total in term.totals.values())
    lines = [f"{counted(len(term.totals), 'student')}, {final} with a final total."]
    weights = sum(group.weight for group in term.groups if group.assignments) or 1
    for group in [group for group in term.groups if group.assignments]:
        dropped = f", less the lowest {group.drop_lowest}" * bool(group.drop_lowest)
        lines.append(f"{group.name}, {group.weight / weights:.0%} of the total{dropped}:")
        for name in group.assignments:
            entries = [total.entries[name] for total in term.totals.values()]
            words = Counter(e.word + " (counted as 0)" * (e.percent == 0) if e.word else "marked" for e in entries)
            lines.append(f"  {name}: {', '.join(f'{count} {word}' for word, count in words.most_common())}")
    for line in [*lines, *term.notices]:
        say(line)
    click.echo(f"Totals:   {totals}\nBy skill: {skills}")
