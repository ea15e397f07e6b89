"""Put the page, its data and the movie into one file that needs nothing else."""

import base64
import html
import tempfile
from itertools import islice
from os import PathLike
from pathlib import Path

from leonard.report.assembly import assemble, resource
from leonard.report.footage import View, view_of
from leonard.report.h264 import write_h264
from leonard.report.page_data import page_data
from leonard.report.saving import whole_file
from leonard.result import Result

# Joined in this order into one script; the last starts the others.
SCRIPTS = (
    "dom",
    "clock",
    "player",
    "stage",
    "timeline",
    "events",
    "plot",
    "frame",
    "embedded",
    "main",
)
LARGEST_SIDE = 960  # pixels; about as wide as the page shows the movie
LARGEST_SIDE_IF_LONG = 640
LONG_SECONDS = 120
CRF = 25
MOVIE_BYTES = 15_000_000  # in base64, and with the rest of the page, under e-mail's usual 25 MB
FEWEST_BITS_PER_SECOND = 100_000  # below this, moving things turn to mush: let the file grow


def write_report(result: Result, path: str | PathLike[str]) -> None:
    """Write one HTML file with the movie, a timeline, the explanations and the models."""
    with whole_file(path, result) as draft:
        draft.write_text(report_page(result), encoding="utf-8", errors="replace", newline="\n")


def report_page(result: Result) -> str:
    seconds = result.facts.seconds(result.facts.frames)
    view = view_of(result, LARGEST_SIDE_IF_LONG if seconds > LONG_SECONDS else LARGEST_SIDE)
    movie, movie_times = _encode(view, seconds) if view and view.movie else (b"", None)
    title = Path(result.source).name or result.source  # the sender's folders are not sent along
    return assemble(
        _resource("report.html"),
        (_resource(f"{name}.js") for name in SCRIPTS),
        page_data(result, view) | {"movieTimes": movie_times},
        title=html.escape(title),
        style=_resource("base.css") + _resource("report.css"),
        movie=base64.b64encode(movie).decode(),
    )


def _encode(view: View, seconds: float) -> tuple[bytes, list[float]]:
    """The movie's bytes, and the time at which a player shows each frame."""
    ceiling = max(FEWEST_BITS_PER_SECOND, round(8 * MOVIE_BYTES / max(seconds, 1)))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "movie.mp4")
        pictures = islice(view.pictures(view.own_size), view.tracks.frames)
        times = write_h264(path, pictures, view.tracks.fps, crf=CRF, bits_per_second=ceiling)
        return path.read_bytes(), [round(time, 5) for time in times]


def _resource(name: str) -> str:
    return resource("leonard.report", name)
