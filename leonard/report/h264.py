"""Write pictures as an MP4 that browsers play, each at its own time."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import chain
from pathlib import Path

import av
import cv2
import numpy as np
from numpy.typing import NDArray

Picture = NDArray[np.uint8]
"""Rows of BGR pixels."""

TICKS_PER_SECOND = 90_000  # MPEG's clock: every common frame rate divides it
KEY_FRAME_SECONDS = 2  # a seek decodes from the last key frame, so this bounds its delay
HIGHEST_NOMINAL_FPS = 240  # only what the encoder plans for; the timestamps are not changed


def write_h264(
    path: Path,
    pictures: Iterable[tuple[float, Picture]],
    fps: float,
    *,
    crf: int = 21,
    preset: str = "veryfast",
    bits_per_second: int | None = None,
) -> list[float]:
    """Encode (seconds, picture) pairs, and return the times at which a player shows them.

    `crf` is x264's quality, lower being better; `bits_per_second` is a ceiling on top of it.
    """
    remaining = iter(pictures)
    first = next(remaining)
    height, width = first[1].shape[:2]
    time_base = Fraction(1, TICKS_PER_SECOND)
    nominal = min(max(fps, 1), HIGHEST_NOMINAL_FPS)
    last_duration = round(TICKS_PER_SECOND / nominal)
    ticks: list[int] = []
    with av.open(f"file:{path}", "w", format="mp4", options={"movflags": "+faststart"}) as file:
        stream = file.add_stream("libx264", rate=Fraction(nominal).limit_denominator(1001))
        codec = stream.codec_context
        codec.width, codec.height = width + width % 2, height + height % 2  # 4:2:0 needs even
        codec.pix_fmt = "yuv420p"
        stream.time_base = codec.time_base = time_base
        codec.options = {
            "crf": str(crf),
            "preset": preset,
            "g": str(round(KEY_FRAME_SECONDS * nominal)),
            "bf": "0",  # reordered frames need an edit list, which players treat differently
            "colorspace": "smpte170m",  # the matrix that OpenCV converts with
        }
        if bits_per_second:
            ceiling = {"maxrate": str(bits_per_second), "bufsize": str(8 * bits_per_second)}
            codec.options |= ceiling

        def encode(frame: av.VideoFrame | None) -> None:
            for packet in stream.encode(frame):
                packet.duration = last_duration  # the others' follow from the timestamps
                file.mux(packet)

        for seconds, picture in chain([first], remaining):
            tick = round((seconds - first[0]) * TICKS_PER_SECOND)
            ticks.append(max(tick, ticks[-1] + 1) if ticks else 0)
            even = cv2.copyMakeBorder(picture, 0, height % 2, 0, width % 2, cv2.BORDER_REPLICATE)
            planes = np.asarray(cv2.cvtColor(even, cv2.COLOR_BGR2YUV_I420), np.uint8)
            frame = av.VideoFrame.from_ndarray(planes, format="yuv420p")
            frame.pts, frame.time_base = ticks[-1], time_base
            encode(frame)
        encode(None)
    return [tick / TICKS_PER_SECOND for tick in ticks]
