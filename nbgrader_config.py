"""Tells nbgrader where this course keeps things. Run `nbgrader` and `stad57` commands in this folder."""

from importlib.resources import files

c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "stad57"
c.CourseDirectory.source_directory = "solutions"
c.CourseDirectory.release_directory = "exercises"

# Keep the formgrader's keys and mathematics working without the internet.
c.HTMLExporter.template_file = str(files("stad57") / "classroom/reports/templates/formgrader.html.j2")
c.HTMLExporter.filters = {"typeset": "stad57.classroom.marking.formgrader.typeset"}

# Keep hidden tests out of the pages of `nbgrader generate_feedback`, as `stad57 grade` does for its own.
c.GenerateFeedback.preprocessors = [
    "nbgrader.preprocessors.GetGrades",
    "nbgrader.preprocessors.ClearHiddenTests",
    "nbconvert.preprocessors.CSSHTMLHeaderPreprocessor",
]
