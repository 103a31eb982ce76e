"""Step 5: feedback for students, the class report, and sheets for an LMS."""
