"""Static figures, as functions of results, in the course's one visual style."""
