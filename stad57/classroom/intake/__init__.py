"""Step 1: from an LMS's download to each student's files."""
