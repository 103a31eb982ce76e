"""What a notebook draws as it is graded."""

import re

from tests.classroom.school import School, add


def test_a_figure_drawn_in_grading_has_its_own_text_alternative(tmp_path):
    school = School(tmp_path)
    code = "from stad57 import load, plot_series\nplot_series(load('AirPassengers'))"
    plain = "import matplotlib.pyplot as plt\nplt.plot([1, 2, 4])\nplt.title('My sales');"
    school.grade({"ann": add(add(school.work(), "imports", plain), "imports", code)})
    first, second = re.findall(r'<img alt="([^"]*)"', school.page("ann"))
    assert "1949" in first and "My sales" in second
