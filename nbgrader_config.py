"""Tells nbgrader where this course keeps things. Run `nbgrader` and `stad57` commands in this folder."""

c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "stad57"
c.CourseDirectory.source_directory = "solutions"
c.CourseDirectory.release_directory = "exercises"

# Keep hidden tests out of the pages of `nbgrader generate_feedback`, as `stad57 grade` does for its own.
c.GenerateFeedback.preprocessors = [
    "nbgrader.preprocessors.GetGrades",
    "nbgrader.preprocessors.ClearHiddenTests",
    "nbconvert.preprocessors.CSSHTMLHeaderPreprocessor",
]
