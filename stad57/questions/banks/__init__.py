"""Practice questions as a bank that Canvas or Moodle imports. docs/quizzes.md has what each makes of them."""
