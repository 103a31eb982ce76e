"""Small things that many messages say."""


def counted(number: float, noun: str) -> str:
    """A number and its noun, which must be one whose plural adds an s.

    >>> counted(1, "gap"), counted(0, "gap"), counted(1200, "missing value")
    ('1 gap', '0 gaps', '1,200 missing values')
    """
    return f"{number:,.12g} {noun}{'s' * bool(number != 1)}"
