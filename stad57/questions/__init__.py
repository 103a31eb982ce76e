"""The engine of randomised questions, for practice and mock exams. The questions are in `stad57/units/`."""
