"""The course's content, one folder for each lecture. The engines find a unit's modules by their names."""
