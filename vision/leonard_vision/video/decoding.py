"""Read a movie file, or a folder of numbered images, as upright frames with their times."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast

import av
import cv2
import numpy as np
from av.container import InputContainer
from av.video.reformatter import VideoReformatter
from numpy.typing import NDArray

from leonard_vision.errors import VisionError

Image = NDArray[np.uint8]
Size = tuple[int, int]

IMAGE_SUFFIXES = frozenset({".bmp", ".jpeg", ".jpg", ".png", ".ppm", ".tif", ".tiff", ".webp"})
# Playlists and their like are left out, because they make the decoder open other files and URLs.
CONTAINERS = "apng,asf,avi,flv,gif,h264,hevc,ivf,matroska,mov,mpeg,mpegts,mxf,ogg,yuv4mpegpipe"
DEFAULT_FPS = 30.0  # for images, which carry no rate
MAX_SIDE = 16_384  # pixels; twice that of 8K video
MISSING_SECONDS = 0.5  # how much shorter than its header a whole movie may be
# Before 19, PyAV refuses tags that are not UTF-8 unless told otherwise; 19 has no such option.
_LENIENT_TAGS: dict[str, Any] = (
    {"metadata_errors": "ignore"} if int(av.__version__.split(".")[0]) < 19 else {}
)
_PLANAR_LUMA = re.compile(r"(?:yuvj?a?4\d\dp|nv12|nv21|gray)(?:(\d\d)le)?")


@dataclass(frozen=True)
class Frame:
    """A decoded frame, which costs little until it is converted."""

    seconds: float
    picture: av.VideoFrame
    quarter_turns: int
    scaler: VideoReformatter

    @property
    def size(self) -> Size:
        """Upright."""
        width, height = self.picture.width, self.picture.height
        return (height, width) if self.quarter_turns % 2 else (width, height)

    def image(self, size: Size) -> Image:
        """Upright BGR pixels, `size` wide and high."""
        width, height = size[::-1] if self.quarter_turns % 2 else size
        method = "AREA" if width < self.picture.width else "BICUBIC"
        scaled = self.scaler.reformat(
            self.picture, width, height, "bgr24", interpolation=method, threads=1
        )
        pixels = np.rot90(scaled.to_ndarray(), self.quarter_turns)
        return np.ascontiguousarray(pixels, dtype=np.uint8)

    def glimpse(self, size: Size) -> Image:
        """Rough upright brightness, many times cheaper than `image`."""
        planar = _PLANAR_LUMA.fullmatch(self.picture.format.name)
        if not planar:
            return cast(Image, cv2.cvtColor(self.image(size), cv2.COLOR_BGR2GRAY))
        bits = int(planar[1] or 8)
        plane = self.picture.planes[0]
        values = np.frombuffer(cast(bytes, plane), f"<u{1 if bits == 8 else 2}")
        rows = values.reshape(plane.height, -1)[:, : plane.width]
        small = cv2.resize(rows, size[::-1] if self.quarter_turns % 2 else size)
        upright = np.rot90(np.right_shift(small, bits - 8), self.quarter_turns)
        return np.ascontiguousarray(upright, np.uint8)


class Movie:
    """`width` and `height` are upright. `expected_frames` is the header's word, and may be off."""

    def __init__(self, path: Path) -> None:
        self.path = Path(path)
        self.warnings: list[str] = []
        self.fps = DEFAULT_FPS
        self.expected_frames: int | None = None
        self.dithered = False
        self._expected_seconds = 0.0
        self._images = _numbered_images(self.path) if self.path.is_dir() else []
        if self._images:
            self.expected_frames = len(self._images)
            first = _read_image(self._images[0])
        else:
            first = self._read_header()
        self._quarter_turns = round(first.rotation / 90) % 4
        self.first_frame = Frame(0.0, first, self._quarter_turns, VideoReformatter())
        self.width, self.height = self.first_frame.size

    def frames(self, size: Size | None = None) -> Iterator[tuple[float, Image]]:
        """Each frame's time in seconds and its BGR pixels."""
        for frame in self.decode():
            yield frame.seconds, frame.image(size or (self.width, self.height))

    def decode(self) -> Iterator[Frame]:
        """The frames in order, at rising times that start from 0."""
        scaler = VideoReformatter()
        origin: float | None = None
        seconds = -1 / self.fps
        for picture in self._image_pictures() if self._images else self._movie_pictures():
            stamp = None if picture.pts is None else picture.time
            origin = stamp if origin is None else origin
            shown = stamp - origin if stamp is not None and origin is not None else seconds
            seconds = shown if shown > seconds else seconds + 1 / self.fps
            yield Frame(seconds, picture, self._quarter_turns, scaler)

    @contextmanager
    def _container(self) -> Iterator[InputContainer]:
        options = {"format_whitelist": CONTAINERS, "protocol_whitelist": "none"}
        try:
            # The decoder gets an open file, so that it never reads a name as a URL or a pattern.
            with (
                self.path.open("rb") as file,
                av.open(file, "r", container_options=options, **_LENIENT_TAGS) as opened,
            ):
                if not opened.streams.video or opened.streams.video[0].codec_context is None:
                    raise VisionError("the file holds no video that can be decoded")
                yield opened
        except av.FFmpegError as error:
            raise VisionError(_why_unreadable(self.path)) from error
        except OSError as error:
            raise VisionError(f"the movie cannot be read: {error.strerror}") from error

    def _read_header(self) -> av.VideoFrame:
        with self._container() as container:
            stream = container.streams.video[0]
            _check_size(stream.codec_context.width, stream.codec_context.height)
            self.fps = float(stream.average_rate or stream.guessed_rate or DEFAULT_FPS)
            if stream.duration and stream.time_base:
                self._expected_seconds = float(stream.duration * stream.time_base)
            elif len(container.streams) == 1:
                self._expected_seconds = (container.duration or 0) / av.time_base
            self.dithered = container.format.name == "gif"
            if container.format.name == "avi":
                self._expected_seconds = stream.frames / self.fps
            self.expected_frames = stream.frames or round(self._expected_seconds * self.fps) or None
            for picture in container.decode(stream):
                return picture
        raise VisionError("the movie holds no frame that can be decoded")

    def _movie_pictures(self) -> Iterator[av.VideoFrame]:
        count, reached, damaged = 0, 0.0, False
        with self._container() as container:
            stream = container.streams.video[0]
            stream.thread_type = "AUTO"
            for packet in _packets(container):
                damaged |= packet is None or packet.is_corrupt
                try:
                    pictures = stream.codec_context.decode(packet)
                except av.FFmpegError:
                    damaged = True
                    continue
                for picture in pictures:
                    count += 1
                    if picture.pts is not None:
                        lasts = float((picture.duration or 0) * (picture.time_base or 0))
                        reached = max(reached, picture.time + lasts)
                    yield picture
        short = max(reached, count / self.fps) < self._expected_seconds - MISSING_SECONDS
        if damaged or short:
            self.warnings = [
                f"the movie is truncated or damaged: only {count} frames could be read"
            ]

    def _image_pictures(self) -> Iterator[av.VideoFrame]:
        for path in self._images:
            picture = _read_image(path)
            if (picture.width, picture.height) != (self.width, self.height):
                raise VisionError(
                    f"{path.name} is {picture.width}x{picture.height}, "
                    f"but the first image is {self.width}x{self.height}"
                )
            yield picture


def _packets(container: InputContainer) -> "Iterator[av.Packet[av.VideoStream] | None]":
    """The video's packets. A last None says that the file broke off, and flushes the decoder."""
    try:
        yield from container.demux(container.streams.video[0])
    except (av.FFmpegError, OSError):
        yield None


def _why_unreadable(path: Path) -> str:
    with path.open("rb") as file:
        head = file.read(12)
    if head.startswith((b"\x89PNG", b"\xff\xd8\xff")):
        return "this is a single image, not a movie; give the folder of numbered frames"
    if head[4:8] == b"ftyp":
        return "the movie is too damaged to open; a recording that was cut off has no index"
    return "this is not a movie, or is too damaged to open"


def _check_size(width: int, height: int) -> None:
    if max(width, height) > MAX_SIDE:
        raise VisionError(f"its frames are {width}x{height}; the limit is {MAX_SIDE} pixels a side")


def _numbered_images(folder: Path) -> list[Path]:
    def natural(path: Path) -> list[str | int]:
        parts = re.split(r"(\d+)", path.name.lower())
        return [int(part) if index % 2 else part for index, part in enumerate(parts)]

    try:
        files = [path for path in folder.iterdir() if not path.name.startswith(".")]
    except OSError as error:
        raise VisionError(f"the folder cannot be read: {error.strerror}") from error
    images = [path for path in files if path.suffix.lower() in IMAGE_SUFFIXES]
    if not images:
        raise VisionError("the folder holds no images")
    return sorted(images, key=natural)


def _read_image(path: Path) -> av.VideoFrame:
    try:
        pixels = cv2.imdecode(np.fromfile(path, np.uint8), cv2.IMREAD_COLOR)
    except (OSError, cv2.error):
        pixels = None
    if pixels is None:
        raise VisionError(f"{path.name} is not an image that can be read")
    _check_size(pixels.shape[1], pixels.shape[0])
    return av.VideoFrame.from_ndarray(cast(Image, pixels), format="bgr24")
