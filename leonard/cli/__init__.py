"""The `leonard-asp` command. Internal: its options are stable, this code is not."""

from leonard.cli.command import main

__all__ = ["main"]
