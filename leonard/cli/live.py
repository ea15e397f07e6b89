"""`leonard-asp live`: print each event of a stream when it is settled."""

import json
import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from itertools import chain

from leonard.batch.job import Job
from leonard.cli import console
from leonard.cli.arguments import LiveOptions
from leonard.cli.loading import load_job
from leonard.common.addresses import without_secrets
from leonard.common.errors import InputError
from leonard.common.json_values import to_json
from leonard.live.display import Display
from leonard.live.feed import Feed, Tap
from leonard.live.narrator import Narrator
from leonard.live.recording import Recording
from leonard.live.run import LiveRun
from leonard.live.server import serving
from leonard.outputs.writers.events_json import write_json
from leonard.outputs.writers.text import write_text
from leonard.reconstruction import load_theory
from leonard.result import Result
from leonard.values.events import Event
from leonard_vision.errors import VisionError
from leonard_vision.video.capture import STANDARD_INPUT, Capture


def watch_live(options: LiveOptions) -> int:
    job = load_job(options, fps=options.fps)
    capture = Capture(options.source, options.fps, options.timeout)
    display = Display(_name(options.source), capture)
    with ExitStack() as stack:
        taps: list[Tap] = []
        if options.serve:
            address = stack.enter_context(serving(display.state, options.port))
            console.note(f"The page is at {address}")
            taps.append(display.add_picture)
        if options.record:
            taps.append(stack.enter_context(closing(Recording(options.record, capture))).add)
        from_file = options.source == STANDARD_INPUT and os.path.isfile(0)
        feed = Feed(capture, taps, not (options.no_skip or from_file), options.timeout)
        stack.enter_context(_stopping_at_a_signal(feed.stop))
        try:
            _follow(feed, job, display, options.format)
        except VisionError as failure:
            raise InputError(str(failure), display.source) from None
    return 0


def _follow(feed: Feed, job: Job, display: Display, form: str) -> None:
    run: LiveRun | None = None
    given: set[str] = set()

    def warn(message: str) -> None:
        console.warning(message)
        display.warnings.append(message)

    def report(run: LiveRun, events: list[Event]) -> None:
        for message in chain(job.warnings, display.capture.warnings, run.warnings):
            if message not in given:
                given.add(message)
                warn(message)
        for event in events:
            result = Result(display.source, run.narrator.history.facts, (event,), job.lexicon)
            display.add_event(event, result.facts)
            if form == "text":
                console.output(write_text(result, job.questions))
            else:
                (entry,) = json.loads(write_json(result, job.questions))["events"]
                console.output(to_json(entry) + "\n", for_people=False)

    theory = job.theory or load_theory()
    with closing(feed):
        for arrival in feed.arrivals(warn):
            if arrival and not run:
                narrator = Narrator(display.capture.fps, job.lexicon, theory, job.friction)
                run = display.run = LiveRun(narrator, job.input_options, job.min_confidence)
            if run:
                report(run, run.see(*arrival) if arrival else run.collect())
    if run:
        report(run, run.close())
    if feed.skipped:
        warn(f"{feed.skipped} of {feed.frames} frames were skipped, so events may have been missed")
    if feed.failure:
        raise feed.failure


def _name(source: str) -> str:
    if source == STANDARD_INPUT:
        return "standard input"
    if "://" in source:
        return without_secrets("".join(source.split()))
    return f"camera {source}" if source.isdecimal() else source.rpartition("@")[2]


@contextmanager
def _stopping_at_a_signal(stop: Callable[[], None]) -> Iterator[None]:
    """The first Ctrl-C or `kill` ends the stream. A second interrupts the program, as elsewhere."""
    in_charge = threading.current_thread() is threading.main_thread()
    handlers = {
        number: handler
        for number in (signal.SIGINT, signal.SIGTERM)
        if in_charge and callable(handler := signal.getsignal(number))
    }

    def restore() -> None:
        for number, handler in handlers.items():
            signal.signal(number, handler)

    def at_signal(*_: object) -> None:
        stop()
        restore()

    for number in handlers:
        signal.signal(number, at_signal)
    try:
        yield
    finally:
        restore()
