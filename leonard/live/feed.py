"""Take frames as they come, and skip those that the machine has no time for."""

import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from leonard_vision.errors import VisionError
from leonard_vision.video.capture import Capture
from leonard_vision.video.decoding import Frame

# In seconds.
BACKLOG = 1.0  # of frames that may wait
WARM_UP = 12.0  # for which more may wait, since the models take time to load
AHEAD = 8.0  # of real time, by which only a recording gets during that
POLL = 0.05
STALL = 3.0  # with no frame, after which a warning is given
BETWEEN_WARNINGS = 60.0

Tap = Callable[[int, Frame], None]


class Arrival(NamedTuple):
    number: int
    frame: Frame
    hurried: bool
    """Whether later frames will be lost if this one is dwelt on."""


class Feed:
    """One thread reads the capture, and shows every frame to the taps.

    A source that is plainly faster than real time is a recording, and is made to wait instead.
    """

    def __init__(self, capture: Capture, taps: Sequence[Tap], skips: bool, timeout: float) -> None:
        self._capture, self._taps, self._skips, self._timeout = capture, taps, skips, timeout
        self._waiting: deque[tuple[int, Frame]] = deque()
        self._change = threading.Condition()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._stopped = False
        self.failure: Exception | None = None
        self.frames = self.skipped = 0

    def stop(self) -> None:
        """It takes no lock, so a signal's handler may call it."""
        self._stopped = True

    def close(self) -> None:
        """No tap is called after this."""
        with self._change:
            self.stop()
        self._reader.join(10 * POLL)

    def arrivals(self, warn: Callable[[str], None]) -> Iterator[Arrival | None]:
        """Until the stream ends, fails or is stopped. None comes whenever a frame is overdue."""
        self._reader.start()
        silence, told, next_warning = 0.0, 0, 0.0
        while (self._reader.is_alive() and not self._stopped) or self._waiting:
            with self._change:
                self._change.wait_for(lambda: self._waiting, POLL)
                item = self._waiting.popleft() if self._waiting else None
                self._change.notify_all()
            if item is None:
                silence += POLL
                self._check_silence(silence, warn)
                yield None
                continue
            silence, now = 0.0, time.monotonic()
            if self.skipped > told and now > next_warning:
                told, next_warning = self.skipped, now + BETWEEN_WARNINGS
                warn(f"the machine cannot keep up, so frames are being skipped ({told} so far)")
            yield Arrival(*item, self._skips)

    def _check_silence(self, seconds: float, warn: Callable[[str], None]) -> None:
        what = "the stream has stalled: no frame" if self.frames else "no frame"
        if seconds >= self._timeout:
            self.failure = VisionError(f"{what} came for {self._timeout:g} s (--timeout)")
            self.stop()
        elif seconds - POLL < STALL <= seconds:
            warn(f"{what} has come for {STALL:g} s; still waiting")

    def _read(self) -> None:
        start = None
        try:
            for number, frame in self._capture.frames():
                start = time.monotonic() if start is None else start
                fps, seconds = self._capture.fps, time.monotonic() - start
                if seconds < WARM_UP and number / fps > seconds + AHEAD:
                    self._skips = False
                backlog = max(WARM_UP - seconds, BACKLOG) if self._skips else BACKLOG
                if not self._put(number, frame, max(backlog * fps, 2)):
                    return
            self._skips = False
        except Exception as failure:  # it is raised again once what is pending has been reported
            self.failure = self.failure or failure

    def _put(self, number: int, frame: Frame, most: float) -> bool:
        """False if the feed has been stopped."""
        with self._change:
            while len(self._waiting) >= most and not self._stopped:
                if self._skips:
                    self._waiting.popleft()
                    self.skipped += 1
                else:
                    self._change.wait(POLL)
            if self._stopped:
                return False
            for tap in self._taps:
                tap(number, frame)
            self._waiting.append((number, frame))
            self.frames += 1
            self._change.notify_all()
            return True
