"""The kinds of question, one module to a group of lectures."""
