"""Maths in the formgrader, after nbconvert's own Markdown has been over it."""

from nbconvert.filters import markdown2html

from stad57.classroom.marking.formgrader import typeset


def test_maths_is_typeset_and_text_stays_text():
    page = markdown2html(typeset("1. It is $\\frac{1}{2}$.\n\n2. So <script>ran = 1</script>"))
    assert "<mfrac>" in page and page.count("<li>") == 2 and "<script" not in page


def test_a_picture_in_a_file_is_not_lost():
    assert typeset(text := "$x$ in ![a plot](plot.png)") == text
