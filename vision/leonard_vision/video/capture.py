"""Frames from a camera, standard input or an address. Nothing else opens any of these."""

import os
import re
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import cast

import av
import cv2
import numpy as np
from av.container import InputContainer

from leonard_vision.errors import VisionError
from leonard_vision.video.arrays import frame_of
from leonard_vision.video.colour_matrices import Converter
from leonard_vision.video.decoding import (
    CONTAINERS,
    DEFAULT_FPS,
    LENIENT_TAGS,
    Frame,
    check_size,
    pictures_and_damage,
)
from leonard_vision.video.orientation import read_orientation
from leonard_vision.video.timestamps import BARE_STREAMS, FASTEST_USUAL_FPS, UNSTATED_FPS

STANDARD_INPUT = "-"
_WEB, _RTSP = "http,https,tcp,tls", "rtp,udp,tcp,tls"
PROTOCOLS = {"http": _WEB, "https": _WEB, "rtsp": _RTSP, "rtsps": _RTSP, "udp": "udp"}
"""For each kind of address, all that FFmpeg may open on its way."""
PROBED_MICROSECONDS = 500_000  # of the stream, before its first frame is given; the usual is 5 s
LONGEST_GAP = 10.0  # seconds; a longer step between two timestamps is a clock that was reset
JITTER = 3  # frames by which their numbers may run ahead of their times


class Capture:
    """`fps` is known once the first frame has come. A rate that is given replaces all times."""

    def __init__(self, source: str, fps: float | None, timeout: float) -> None:
        self._source, self._given_fps, self._timeout = source, fps, timeout
        self._scheme = source.partition("://")[0].lower() if "://" in source else None
        self.fps = fps or DEFAULT_FPS
        self.warnings: list[str] = []

    def frames(self) -> Iterator[tuple[int, Frame]]:
        """Each with its number, which follows its time, so that lost frames leave a gap."""
        is_camera = not self._scheme and self._source != STANDARD_INPUT
        number, seconds, last = -1, 0.0, None
        for frame in self._filmed() if is_camera else self._decoded():
            if last:
                step = frame.seconds - last.seconds
                seconds += step if 0 < step < LONGEST_GAP and not self._given_fps else 1 / self.fps
            if not last or frame.size != last.size:
                check_size(*frame.size)
            if last and frame.size != last.size:
                sizes = ["{}x{}".format(*one.size) for one in (last, frame)]
                self._warn(
                    f"the picture changed from {sizes[0]} to {sizes[1]}; it is scaled to its "
                    "first size"
                )
            last = frame
            if (due := round(seconds * self.fps)) > number - JITTER:
                number = max(due, number + 1)
                yield number, frame
        if not last:
            raise VisionError("the stream ended before any frame could be decoded")

    def _warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    def _filmed(self) -> Iterator[Frame]:
        """OpenCV, unlike FFmpeg, finds a camera by its number on every system."""
        os.environ.setdefault("OPENCV_LOG_LEVEL", "SILENT")
        camera = cv2.VideoCapture(_device(self._source))
        try:
            seen, image = camera.read()
            if not seen:
                raise VisionError(
                    "the camera gives no picture: it is in use by another program, is not "
                    "connected, or this program is not allowed to use it"
                )
            self.fps = self._given_fps or _usual(camera.get(cv2.CAP_PROP_FPS)) or DEFAULT_FPS
            while seen:
                frame = frame_of(np.asarray(image[..., ::-1], np.uint8))
                yield replace(frame, seconds=time.monotonic())
                seen, image = camera.read()
            raise VisionError("the camera has stopped giving pictures; was it unplugged?")
        finally:
            camera.release()

    def _decoded(self) -> Iterator[Frame]:
        with self._open() as container:
            if not container.streams.video or container.streams.video[0].codec_context is None:
                raise VisionError("the stream holds no video that can be decoded")
            stream, codec = container.streams.video[0], container.streams.video[0].codec_context
            bare = container.format.name in BARE_STREAMS
            rate = _usual(codec.framerate if bare else stream.average_rate or stream.guessed_rate)
            # Bare frames have no times. A camera on the network sends each as it is filmed.
            counted = bare and not self._scheme
            self.fps = self._given_fps or rate or (UNSTATED_FPS if counted else DEFAULT_FPS)
            if counted and not (self._given_fps or rate):
                self._warn(f"the stream states no rate, so {self.fps:g} is assumed; give --fps")
            frame = None
            for stamped in pictures_and_damage(container):
                if stamped is None:
                    if frame:  # a stream that is joined late begins with what cannot be decoded
                        self._warn("the stream is damaged in places, or has broken off")
                    continue
                stamp, picture = stamped
                if stamp is None:
                    stamp = time.monotonic() if bare and not counted else 0.0
                if not frame:
                    orientation = read_orientation(picture, stream.sample_aspect_ratio)
                    converter = Converter(codec.color_primaries, codec.color_trc)
                yield (frame := Frame(stamp, picture, orientation, converter))

    def _open(self) -> InputContainer:
        if self._scheme and self._scheme not in PROTOCOLS:
            raise VisionError(f"only addresses of these kinds are read: {', '.join(PROTOCOLS)}")
        if not self._scheme and os.isatty(0):
            raise VisionError("this is the keyboard; pipe a video stream in")
        options = {
            "format_whitelist": ",".join([CONTAINERS, *BARE_STREAMS, "rtsp"]),
            "protocol_whitelist": PROTOCOLS[self._scheme] if self._scheme else "fd",
            "analyzeduration": str(PROBED_MICROSECONDS),
            "rtsp_flags": "prefer_tcp",
            "overrun_nonfatal": "1",
        }
        # Whoever takes the frames says that they have stalled. This only lets the thread end.
        timeout = 2 * self._timeout
        address = f"{self._scheme}://{self._source.partition('://')[2]}" if self._scheme else "fd:"
        try:
            opened = av.open(
                address, "r", container_options=options, timeout=timeout, **LENIENT_TAGS
            )
        except (av.error.InvalidDataError, av.error.ArgumentError, av.error.EOFError):
            raise VisionError(
                "this is no video stream that can be read as it comes, such as MPEG-TS, Matroska "
                "or MJPEG"
            ) from None
        except av.FFmpegError as failure:  # its whole text would have the address, and a password
            raise VisionError(f"the stream cannot be opened: {failure.strerror}") from None
        return cast(InputContainer, opened)


def _usual(rate: object) -> float | None:
    fps = float(rate or 0)  # type: ignore[arg-type]
    return fps if 1 <= fps <= FASTEST_USUAL_FPS else None


def _device(source: str) -> int | str:
    numbered = re.fullmatch("[0-9]{1,4}", source)
    if numbered and sys.platform != "linux":
        return int(source)
    path = Path(f"/dev/video{int(source)}" if numbered else source)
    if not os.path.exists(path):
        raise VisionError("there is no such camera; check that it is plugged in")
    if not path.is_char_device():
        raise VisionError("this is not a camera; to read a movie, leave out `live`, or give `-`")
    if not os.access(path, os.R_OK | os.W_OK):
        raise VisionError("this user may not use the camera; join the group `video`")
    return str(path)
