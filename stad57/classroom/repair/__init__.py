"""Step 2: put a student's work back among the instructor's cells."""
