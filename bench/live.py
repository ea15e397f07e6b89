"""Measure streams: python -m bench.live latency, memory or accuracy. It needs Linux."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain, islice, repeat
from pathlib import Path
from threading import Thread
from typing import IO

import av
import numpy as np

import leonard
from bench.commands import CommandError, leonard_asp
from bench.field import figures, runs
from bench.field.runs import VERBS, Outcome, outcome_of
from bench.stock import VGA, Stock
from bench.tables import print_table
from leonard.inputs.options import InputOptions
from leonard.labels.clips import Clip, read_labels
from leonard.live.narrator import Narrator
from leonard.live.run import LiveRun
from leonard.logic import load_lexicon
from leonard.reconstruction import load_theory
from leonard_vision.tracks import Track
from leonard_vision.video.decoding import Movie

PROMISED = 4.0  # seconds from the end of an event to its line
HEAD_START = 3.0  # seconds for the command's imports; a camera is not opened until after them
MEMORY_ROWS = 6


def latency(movie: Path) -> None:
    """The whole command, on a pipe that is filled in real time."""
    command = leonard_asp("live", "-", "--format", "json")
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    assert process.stdout
    start = time.monotonic() + HEAD_START
    Thread(target=_play, args=(movie, process.stdin, start), daemon=True).start()
    delays = [time.monotonic() - start - json.loads(line)["seconds"][1] for line in process.stdout]
    _, status, usage = os.wait4(process.pid, 0)
    if status or not delays:
        raise CommandError("the command failed, or found no event")
    seconds = (Movie(movie).expected_frames or 0) / Movie(movie).fps
    row = {
        "Events": len(delays),
        "Median delay": f"{np.median(delays):.1f} s",
        "Longest": f"{max(delays):.1f} s",
        f"Within {PROMISED:g} s": sum(delay <= PROMISED for delay in delays),
        "CPU seconds for each second": f"{(usage.ru_utime + usage.ru_stime) / seconds:.2f}",
        "Peak memory": f"{usage.ru_maxrss * 1024 / 1e6:.0f} MB",
    }
    print_table(list(row), [list(row.values())])


def _play(movie: Path, pipe: IO[bytes], start: float) -> None:
    options = {"flush_packets": "1"}
    with pipe, av.open(movie) as original, av.open(pipe, "w", "nut", options=options) as copy:
        stream = copy.add_stream_from_template(original.streams.video[0])
        for packet in (one for one in original.demux(video=0) if one.size):
            time.sleep(
                max(start + float((packet.pts or 0) * packet.time_base) - time.monotonic(), 0)
            )
            packet.stream = stream
            copy.mux(packet)
            pipe.flush()


def memory(movie: Path, minutes: float) -> None:
    """A `Stream` that is given the movie again and again, as fast as it can take it."""
    fps = Movie(movie).fps
    stream, each = leonard.Stream(fps), round(minutes * 60 * fps / MEMORY_ROWS)
    frames = chain.from_iterable(Movie(path).frames() for path in repeat(movie))

    def rows() -> Iterator[list[object]]:
        for row in range(1, MEMORY_ROWS + 1):
            events, sizes = 0, []
            for number, (_, image) in enumerate(islice(frames, each)):
                events += len(stream.update(image[..., ::-1]))
                if number % round(fps) == 0:
                    sizes.append(_megabytes())
            medians = (f"{size:.0f} MB" for size in np.median(sizes, axis=0))
            yield [
                f"{row * each / fps / 60:.1f}",
                events,
                *medians,
                f"{max(map(sum, sizes)):.0f} MB",
            ]

    print_table(
        ["Up to minute", "Events", "Median memory", "And the solver's", "Most of both"], rows()
    )
    stream.close()


def _megabytes() -> tuple[float, float]:
    """What is resident of this process, and of its children."""
    own = children = 0.0
    for file in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):  # it has ended meanwhile
            fields = file.read_text().rpartition(")")[2].split()
            size = int(fields[21]) * os.sysconf("SC_PAGE_SIZE") / 1e6
            own += size * (int(file.parent.name) == os.getpid())
            children += size * (int(fields[1]) == os.getpid())
    return own, children


def accuracy(clips: list[Clip]) -> None:
    """The gain of the stream over the offline run."""
    streamed, waits = [], []
    for clip in clips:
        movie, options = Movie(clip.file), InputOptions().with_hints(crop=clip.crop)
        narrator = Narrator(movie.fps, load_lexicon("default"), load_theory(), None)
        run = KeptRun(narrator, options, 0)
        for number, frame in enumerate(movie.decode()):
            run.see(number, frame)
        run.close()
        streamed.append(run.outcome(clip))
        waits += run.waits
    header = ["", "Events", *(f"{level}: {x}" for level in figures.LEVELS for x in ("F1", "gain"))]
    print_table(header, figures.gain_rows(streamed, runs.run(clips, jobs=1)))
    print(f"\n{np.mean(np.less_equal(waits, 3)):.0%} were settled within 3 s of film of their end.")


@dataclass
class KeptRun(LiveRun):
    """Keeps the outlines with which each event was told, since labels give objects by place."""

    events: list[leonard.Event] = field(default_factory=list)
    shown: list[Track] = field(default_factory=list)
    waits: list[float] = field(default_factory=list)
    """Seconds of film from the end of each event to the last frame of the window that told it."""

    def outcome(self, clip: Clip) -> Outcome:
        assert self.latest
        recent, facts = self.latest
        tracks = replace(recent.tracks, objects=tuple(self.shown))
        result = leonard.Result("", facts, tuple(self.events), load_lexicon("default"), tracks)
        return outcome_of(clip, result)

    def _sure_enough(self, events: list[leonard.Event]) -> list[leonard.Event]:
        assert self.latest
        recent, facts = self.latest
        for event in (one for one in events if one.verb in VERBS):
            self.waits.append((facts.frames - event.core[1]) / facts.fps)
            self.shown += [
                replace(track, polygons=[*[None] * recent.first, *track.polygons])
                for track in recent.tracks.objects
                if track.name == event.args[1]
            ]
        self.events += events
        return events


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m bench.live", description=__doc__)
    parts = parser.add_subparsers(dest="part", required=True)
    timed, long, scored = map(parts.add_parser, ("latency", "memory", "accuracy"))
    timed.add_argument("--seconds", type=int, default=45)
    long.add_argument("--minutes", type=float, default=60)
    for part in (timed, long):
        part.add_argument("--cache", type=Path, metavar="FOLDER", help="keep the generated movies")
    scored.add_argument("folder", type=Path, help="movies, and their labels.json")
    scored.add_argument("--only", help="a fold, group or scenario")
    scored.add_argument("--every", type=int, default=1, metavar="N", help="take one clip in N")
    options = parser.parse_args(arguments)
    try:
        if options.part == "accuracy":
            clips = read_labels(options.folder / "labels.json")
            accuracy(
                [clip for clip in clips if options.only in (None, *clip.tags)][:: options.every]
            )
            return 0
        with tempfile.TemporaryDirectory() as scratch:
            stock = Stock(options.cache or Path(scratch))
            stock.folder.mkdir(parents=True, exist_ok=True)
            if options.part == "latency":
                latency(stock.looped(VGA, options.seconds))
            else:
                memory(stock.clip(VGA), options.minutes)
    except (CommandError, leonard.LeonardError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    raise SystemExit(main())
