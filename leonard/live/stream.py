"""Frames in, and settled events out."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal

import numpy as np

from leonard.common.arguments import argument, frame_rate
from leonard.common.errors import InputError
from leonard.common.fields import Field
from leonard.common.warning_log import warning_log
from leonard.inputs.arrays.frames import read_picture
from leonard.inputs.options import FilePath, input_options
from leonard.inputs.readers.clock import naming_the_movie
from leonard.inputs.readers.settings import Settings
from leonard.live.narrator import Narrator
from leonard.live.run import LiveRun
from leonard.live.shapes import Shapes
from leonard.logic import Lexicon, load_lexicon
from leonard.pipeline import custom_theory
from leonard.reconstruction import Theory, load_theory
from leonard.values.confidence import check_threshold
from leonard.values.events import Event


class Stream:
    """Say what is done while it is filmed. Each event is given once, when it is settled.

    The keywords are those of `recognize`, and `names` and `size` those of `Tracks.from_boxes`.
    """

    def __init__(
        self,
        fps: float = 30,
        *,
        lexicon: FilePath | Lexicon = "default",
        theory: FilePath | Theory = "default",
        rules: Sequence[FilePath] = (),
        friction: float | None = None,
        settings: FilePath | Settings | None = None,
        agents: Sequence[str] = (),
        features: Literal["learned", "colour"] | None = None,
        model: FilePath | None = None,
        min_confidence: float = 0,
        names: Sequence[str] | Mapping[Any, str] | None = None,
        size: tuple[int, int] | None = None,
    ) -> None:
        fps = frame_rate(fps)
        check_threshold(min_confidence)
        with warning_log() as self._first_warnings:
            verbs = lexicon if isinstance(lexicon, Lexicon) else load_lexicon(os.fspath(lexicon))
            physics = custom_theory(theory, rules) or load_theory()
            options = input_options(settings, agents, None, None, features, model)
        narrator = Narrator(fps, verbs, physics, friction)
        self._run = LiveRun(narrator, options, min_confidence)
        self._shapes = Shapes(fps, names, size)
        self._frames, self._closed = 0, False
        self._picture_size: tuple[int, int] | None = None
        self._has_shapes = False

    @property
    def warnings(self) -> tuple[str, ...]:
        """All so far, as the command would print them."""
        return tuple(dict.fromkeys([*self._first_warnings, *self._run.warnings]))

    def update(self, frame: Any) -> list[Event]:
        """Take an RGB picture, or one frame's boxes or masks, and return the newly settled events.

        None stands for a frame that was skipped. A frame that is refused is not counted.
        """
        if self._closed:
            raise InputError("the stream is closed; make a new Stream")
        given = argument("frame", frame, str(self._frames))
        if frame is not None and _is_picture(frame):
            events = self._see(given)
        elif frame is None and not self._has_shapes:
            events = self._run.collect()
        elif self._picture_size:
            raise given.error("the first frame was a picture, so expected one here too")
        else:
            due, self._has_shapes = self._shapes.add(self._frames, frame), True
            events = self._read_shapes(self._frames + 1) if due else []
        self._frames += 1
        return events

    def close(self) -> list[Event]:
        """End the stream, and return the events that were still pending."""
        if self._closed:
            return []
        self._closed = True
        events = self._read_shapes(self._frames) if self._has_shapes else []
        with naming_the_movie(Path("frame")):
            return events + self._run.close()

    def _see(self, given: Field) -> list[Event]:
        from leonard_vision.video.arrays import frame_of

        if self._has_shapes:
            raise given.error("the first frame was boxes or masks, but this is a picture")
        frame = frame_of(read_picture(given))
        self._picture_size = first = self._picture_size or frame.size
        if frame.size != first:
            sizes = ["{}x{}".format(*size) for size in (frame.size, first)]
            raise given.error(f"this frame is {sizes[0]}, but the first is {sizes[1]}")
        with naming_the_movie(Path("frame")):
            return self._run.see(self._frames, frame)

    def _read_shapes(self, end: int) -> list[Event]:
        return self._run.read(self._shapes.read(self._run.narrator.history.first, end))


def _is_picture(frame: Any) -> bool:
    image = np.asarray(frame) if hasattr(frame, "__array_interface__") else frame  # from Pillow
    return getattr(image, "ndim", 0) == 3 and image.shape[2] in (1, 3, 4)
