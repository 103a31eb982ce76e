"""The answer checker. The engine is here, and `assignments/` holds one module of problems for each assignment."""
