"""One module for each assignment, which lists its `PROBLEMS`. A new module is found without being registered."""
