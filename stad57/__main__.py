"""`python -m stad57` is the `stad57` command."""

from .cli import main

if __name__ == "__main__":
    main(prog_name="stad57")
