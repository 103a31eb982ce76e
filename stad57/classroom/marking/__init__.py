"""Marking written answers by question: a rubric to tick, and a page that serves the answers one after another."""
