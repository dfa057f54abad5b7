"""`python -m quakesource` runs the command."""

from quakesource._cli import main

if __name__ == "__main__":
    main()
