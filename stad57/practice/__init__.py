"""Randomised exam practice."""


def practice(lecture: int | None = None) -> None:
    """Practise one lecture's hand calculations."""
