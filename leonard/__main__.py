"""`python -m leonard` is `leonard-asp`."""

from leonard.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
