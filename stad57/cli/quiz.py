"""`stad57 quiz`"""

from pathlib import Path
from random import SystemRandom

import click

from ..core.wording import counted

NEXT = {
    "canvas": "In Canvas: Settings > Import Course Content > QTI .zip file. It becomes a quiz that draws one variant "
    "from each group.",
    "moodle": "In Moodle: Question bank > Import > Moodle XML format. Then add to a quiz one random question from each "
    "category.",
}


@click.command()
@click.argument("topics", nargs=-1)
@click.option("--format", "lms", type=click.Choice(list(NEXT), case_sensitive=False), help="The LMS to write for.")
@click.option("--list", "listing", is_flag=True, help="Show the kinds of question, and write nothing.")
@click.option("--variants", "count", type=click.IntRange(1, 500), default=20, help="How many of each kind.  [20]")
@click.option("--seed", type=click.IntRange(0), help="The same seed gives the same bank.  [a random one]")
@click.option("--title", help="Of the Canvas quiz, or the Moodle category.  [from the lectures]")
@click.option("--output", "-o", type=click.Path(dir_okay=False, path_type=Path), help="[a new file in this folder]")
def command(
    topics: tuple[str, ...],
    lms: str | None,
    listing: bool,
    count: int,
    seed: int | None,
    title: str | None,
    output: Path | None,
) -> None:
    """Write a question bank for Canvas or Moodle.

    TOPICS are lectures (07), ranges of them (01-07), or kinds of question (yule_walker). The questions are those of
    practice(), with their tolerances, worked solutions and advice on the usual slips.
    """
    from ..questions.banks.canvas import write_canvas
    from ..questions.banks.moodle import write_moodle
    from ..questions.banks.variants import chosen_kinds, variants
    from ..questions.catalogue import all_kinds

    kinds = chosen_kinds(topics) or all_kinds()
    if listing:
        click.echo("\n".join(f"{kind.lecture:02}  {kind.name:<28}  {kind.title}" for kind in kinds))
        return
    if not topics or not lms:
        raise click.UsageError("Say what to ask and for which LMS, as in: stad57 quiz 07 --format canvas")
    if title is not None and not (title.strip("/ ") and title.isprintable() and len(title) <= 200):
        raise ValueError("--title should be one line of 1 to 200 characters.")
    seed = SystemRandom().randrange(10**6) if seed is None else seed  # students have this command too
    lectures = "-".join(f"{lecture:02}" for lecture in sorted({kinds[0].lecture, kinds[-1].lecture}))
    writer, suffix = (write_canvas, "zip") if lms == "canvas" else (write_moodle, "xml")
    output = output or Path(f"quiz-{lectures}-{lms}-{seed}.{suffix}")
    if output.exists():
        raise FileExistsError(f"{output} exists already. Move it, or name another file with --output.")
    bank = [(kind, variants(kind, count, seed)) for kind in kinds]
    writer(output, bank, title or f"Time series quiz {lectures}")
    total = counted(sum(len(questions) for _, questions in bank), "variant")
    click.echo(f"Wrote {total} of {counted(len(bank), 'kind')} to {output}, with --seed {seed}. It holds the answers.")
    if short := [f"{kind.name} ({len(questions)})" for kind, questions in bank if len(questions) < count]:
        click.echo(f"These have fewer than {count} distinct variants: {', '.join(short)}.")
    click.echo(NEXT[lms])
