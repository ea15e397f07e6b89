"""Keep a stream's footage in a file that plays even if the program is killed."""

import os
from fractions import Fraction
from pathlib import Path

import av
from av.container import OutputContainer

from leonard.common.errors import OutputError
from leonard.common.output_files import naming_the_output
from leonard_vision.video.capture import Capture
from leonard_vision.video.decoding import Frame

# Each is written in pieces of half a second, which need no index at the end.
CONTAINERS = {
    ".mp4": ("mp4", {"movflags": "empty_moov+default_base_moof", "frag_duration": "500000"}),
    ".mkv": ("matroska", {"cluster_time_limit": "500"}),
    ".ts": ("mpegts", {}),
}
KEY_FRAME_SECONDS = 2


class Recording:
    def __init__(self, path: Path, capture: Capture) -> None:
        if path.suffix.lower() not in CONTAINERS:
            raise OutputError(f"a recording's name must end in {', '.join(CONTAINERS)}", path)
        if os.path.lexists(path):
            raise OutputError("this file exists, and a recording never replaces one", path)
        with naming_the_output(path):
            self._file = path.open("xb", buffering=0)
        self._path, self._capture = path, capture
        self._container: OutputContainer | None = None

    def add(self, number: int, frame: Frame) -> None:
        with naming_the_output(self._path):
            container = self._container = self._container or self._open(frame)
            stream = container.streams.video[0]
            pixels = frame.image((stream.width, stream.height))
            picture = av.VideoFrame.from_ndarray(pixels, format="bgr24")
            picture.pts, picture.time_base = number, stream.codec_context.time_base
            container.mux(stream.encode(picture))

    def close(self) -> None:
        """With no frame, no file is left."""
        with naming_the_output(self._path), self._file:
            if self._container:
                self._container.mux(self._container.streams.video[0].encode(None))
                self._container.close()
        if not self._container:
            self._path.unlink(missing_ok=True)

    def _open(self, first: Frame) -> OutputContainer:
        kind, options = CONTAINERS[self._path.suffix.lower()]
        container = av.open(self._file, "w", kind, None, options | {"flush_packets": "1"})
        rate = Fraction(self._capture.fps).limit_denominator(1001)
        codec = container.add_stream("libx264", rate=rate).codec_context
        codec.width, codec.height = (side + side % 2 for side in first.size)  # 4:2:0 needs even
        codec.pix_fmt, codec.time_base, codec.thread_count = "yuv420p", 1 / rate, 1
        codec.options = {
            "preset": "ultrafast",
            "tune": "zerolatency",  # the encoder holds no frame back
            "g": str(round(KEY_FRAME_SECONDS * rate)),
            "colorspace": "smpte170m",  # the matrix that the scaler converts with
        }
        return container
