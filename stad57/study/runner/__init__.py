"""Run cells under limits of time and memory. `stad57 check` and `stad57 grade` both do it this way."""
