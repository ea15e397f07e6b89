"""Show a result: as a movie with marks on it, or as one HTML file."""

from leonard.report.overlay import write_overlay
from leonard.report.page_writer import write_report

__all__ = ["write_overlay", "write_report"]
