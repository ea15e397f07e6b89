"""The pipeline on a stream: frames, windows, the latest tracks, facts, and settled events."""

from __future__ import annotations

from concurrent.futures import Future
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from leonard.inputs.options import InputOptions
from leonard.inputs.overrides import name_tracks
from leonard.live.narrator import Narrator
from leonard.values.events import Event
from leonard.values.facts import Facts
from leonard_vision.recent import Recent
from leonard_vision.threads import begin

if TYPE_CHECKING:
    from leonard_vision.changes.windows import Window
    from leonard_vision.stream import Watcher
    from leonard_vision.video.decoding import Frame


@dataclass
class LiveRun:
    """One thread makes windows of the frames, while another reads the window before."""

    narrator: Narrator
    options: InputOptions
    min_confidence: float
    latest: tuple[Recent, Facts] | None = None
    _watcher: Watcher | None = None
    _reading: Future[list[Event]] | None = None

    @property
    def warnings(self) -> list[str]:
        return self.narrator.warnings + (self._watcher.warnings if self._watcher else [])

    def see(self, number: int, frame: Frame, hurried: bool = False) -> list[Event]:
        """If `hurried`, the next window grows until the last has been read, and does not wait."""
        from leonard_vision.stream import Watcher

        fps = self.narrator.history.facts.fps
        self._watcher = self._watcher or Watcher(frame, fps, self.options.settings.hints)
        events = self.collect()
        return events + self._begin(
            self._watcher.see(number, frame, hurried and bool(self._reading))
        )

    def collect(self, wait: bool = False) -> list[Event]:
        """The events of the window that was being read, if that is done."""
        if not (self._reading and (wait or self._reading.done())):
            return []
        reading, self._reading = self._reading, None
        return reading.result()

    def read(self, recent: Recent) -> list[Event]:
        """The events that the latest tracks settle."""
        recent = self._named(recent)
        events = self.narrator.read(recent)
        self.latest = recent, self.narrator.history.facts
        return self._sure_enough(events)

    def close(self) -> list[Event]:
        events = self._begin(self._watcher.rest() if self._watcher else [])
        return events + self.collect(wait=True) + self._sure_enough(self.narrator.close())

    def _begin(self, windows: list[Window]) -> list[Event]:
        if not windows:
            return []
        events = self.collect(wait=True)
        self._reading = begin(lambda: [e for one in windows for e in self._read_window(one)])
        return events

    def _read_window(self, window: Window) -> list[Event]:
        assert self._watcher
        return self.read(self._watcher.read(window, self.narrator.history.first))

    def _named(self, recent: Recent) -> Recent:
        """The user may name objects that have not come into view yet."""
        known = {key for one in recent.tracks.objects for key in (one.name, one.identity)}
        renamings = tuple(one for one in self.options.settings.renamings if one.track in known)
        known |= {one.name for one in renamings}
        options = replace(
            self.options,
            agents=tuple(name for name in self.options.agents if name in known),
            settings=replace(self.options.settings, renamings=renamings),
        )
        return recent._replace(tracks=name_tracks(recent.tracks, options, Path("settings")))

    def _sure_enough(self, events: list[Event]) -> list[Event]:
        return [event for event in events if event.confidence >= self.min_confidence]
