"""Read a movie file, or a folder of numbered images, as upright frames with their times."""

import re
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast

import av
import cv2
import numpy as np
from av.container import InputContainer
from numpy.typing import NDArray

from leonard_vision.errors import VisionError
from leonard_vision.video.colour_matrices import Converter
from leonard_vision.video.frame_names import IMAGE_SUFFIXES, in_natural_order, seconds_in_names
from leonard_vision.video.orientation import Orientation, read_orientation
from leonard_vision.video.timestamps import BARE_STREAMS, UNSTATED_FPS, AviSlots, stated_rate

Image = NDArray[np.uint8]
Size = tuple[int, int]
_Stamped = tuple[float | None, av.VideoFrame]
"""A picture, after the second at which its file says to show it."""

# Playlists and their like are left out, because they make the decoder open other files and URLs.
CONTAINERS = "apng,asf,avi,flv,gif,ivf,matroska,mov,mpeg,mpegts,mxf,nut,ogg,yuv4mpegpipe"
DEFAULT_FPS = 30.0  # for images, which carry no rate
MAX_SIDE = 16_384  # pixels; twice that of 8K video
MISSING_SECONDS = 0.5  # how much shorter than its header a whole movie may be
COLOUR_CHECK_FRAMES = 15  # how often a movie that has shown no colour is looked at again
COLOUR_CHECK_SIZE = (160, 120)
GREY_SPREAD = 8  # levels between a pixel's channels that compression alone can cause
BLACK_LEVEL = 24  # of 255; the black of video is 16 if its range is misstated, and has noise
_JPEG, _PNG = b"\xff\xd8\xff", b"\x89PNG"
_SINGLE_IMAGE = "this is a single image, not a movie; give the folder of numbered frames"
# Before 19, PyAV refuses tags that are not UTF-8 unless told otherwise; 19 has no such option.
LENIENT_TAGS: dict[str, Any] = (
    {"metadata_errors": "ignore"} if int(av.__version__.split(".")[0]) < 19 else {}
)
_PLANAR_LUMA = re.compile(r"(?:yuvj?a?4\d\dp|nv12|nv21|gray)(?:(\d\d)le)?")


@dataclass(frozen=True)
class Frame:
    """A decoded frame, which costs little until it is converted."""

    seconds: float
    picture: av.VideoFrame
    orientation: Orientation
    converter: Converter

    @property
    def size(self) -> Size:
        """Upright, in square pixels."""
        return self.orientation.displayed((self.picture.width, self.picture.height))

    def image(self, size: Size) -> Image:
        """Upright BGR pixels, `size` wide and high."""
        pixels = self.converter.bgr(self.picture, self.orientation.turned(size))
        return self.orientation.upright(pixels)

    def glimpse(self, size: Size) -> Image:
        """Rough upright brightness, many times cheaper than `image`."""
        planar = _PLANAR_LUMA.fullmatch(self.picture.format.name)
        if not planar:
            return cast(Image, cv2.cvtColor(self.image(size), cv2.COLOR_BGR2GRAY))
        bits = int(planar[1] or 8)
        plane = self.picture.planes[0]
        values = np.frombuffer(cast(bytes, plane), f"<u{1 if bits == 8 else 2}")
        rows = values.reshape(plane.height, -1)[:, : plane.width]
        small = cv2.resize(rows, self.orientation.turned(size))
        return self.orientation.upright(np.right_shift(small, bits - 8))


class Movie:
    """`width` and `height` are as a player shows them: upright, in square pixels.

    `expected_frames` is the header's word, and may be off. `warnings` is complete once the frames
    have been read to the end.
    """

    def __init__(self, path: Path) -> None:
        self.path = Path(path)
        self.warnings: list[str] = []
        self.fps = DEFAULT_FPS
        self.states_rate = False
        """If not, `fps` is only a default."""
        self.start_seconds = 0.0
        """What a player's clock shows at the first frame; the sound may begin before it."""
        self.expected_frames: int | None = None
        self.dithered = False
        self._expected_seconds = 0.0
        self._orientation = Orientation()
        self._colours: tuple[int, ...] = ()
        self.images = _numbered_images(self.path) if self.path.is_dir() else []
        self.image_seconds = seconds_in_names([image.stem for image in self.images])
        first = self._read_first_image() if self.images else self._read_header()
        self.first_frame = Frame(0.0, first, self._orientation, Converter(*self._colours))
        self.width, self.height = self.first_frame.size
        self.unstretched_size = self._orientation.turned((first.width, first.height))
        """Upright but in the stored pixels, as OpenCV and the tools built on it see the frame."""
        check_size(self.width, self.height)

    def frames(self, size: Size | None = None) -> Iterator[tuple[float, Image]]:
        """Each frame's time in seconds and its BGR pixels."""
        for frame in self.decode():
            yield frame.seconds, frame.image(size or (self.width, self.height))

    def decode(self) -> Generator[Frame, None, None]:
        """The frames in order, at rising times that start from 0."""
        converter = Converter(*self._colours)
        origin: float | None = None
        seconds, grey, black = -1 / self.fps, True, True
        pictures = self._image_pictures() if self.images else self._movie_pictures()
        for index, (stamp, picture) in enumerate(pictures):
            origin = stamp if origin is None else origin
            shown = stamp - origin if stamp is not None and origin is not None else seconds
            seconds = shown if shown > seconds else seconds + 1 / self.fps
            frame = Frame(seconds, picture, self._orientation, converter)
            if grey and index % COLOUR_CHECK_FRAMES == 0:
                sample = frame.image(COLOUR_CHECK_SIZE)
                grey = bool(np.ptp(sample, axis=2).max() <= GREY_SPREAD)
                black = black and bool(sample.max() <= BLACK_LEVEL)
            yield frame
        if grey and black:
            self._warn("the movie is black, so nothing can be seen; check the camera and the light")
        elif grey:
            self._warn(
                "the movie is greyscale, so less is found, and no object is named by its hue"
            )

    def _warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    @contextmanager
    def _container(self) -> Iterator[InputContainer]:
        allowed = ",".join([CONTAINERS, *BARE_STREAMS])
        options = {"format_whitelist": allowed, "protocol_whitelist": "none"}
        try:
            # FFmpeg takes a short run of JPEG images for a still one, unless its name says more.
            jpegs = _head(self.path).startswith(_JPEG)
            kind = "mjpeg" if jpegs and self.path.suffix.lower() not in IMAGE_SUFFIXES else None
            # The decoder gets an open file, so that it never reads a name as a URL or a pattern.
            with (
                self.path.open("rb") as file,
                av.open(file, "r", kind, container_options=options, **LENIENT_TAGS) as opened,
            ):
                if not opened.streams.video or opened.streams.video[0].codec_context is None:
                    raise VisionError("the file holds no video that can be decoded")
                yield opened
        except av.FFmpegError as error:
            raise VisionError(_why_unreadable(self.path)) from error
        except OSError as error:
            raise VisionError(f"the movie cannot be read: {error.strerror}") from error

    def _read_first_image(self) -> av.VideoFrame:
        self.expected_frames = len(self.images)
        if self.image_seconds:
            self.fps, self.states_rate = (len(self.images) - 1) / self.image_seconds[-1], True
        return _read_image(self.images[0])

    def _read_header(self) -> av.VideoFrame:
        with self._container() as container:
            self._read_length(container)
        with self._container() as container:
            stream = container.streams.video[0]
            codec, kind = stream.codec_context, container.format.name
            self.dithered = kind == "gif"
            pictures = filter(None, pictures_and_damage(container))
            first = next(pictures, None)
            if first is None:
                raise VisionError("the movie holds no frame that can be decoded")
            if kind == "mjpeg" and next(pictures, None) is None:
                raise VisionError(_SINGLE_IMAGE)
            stamp, picture = first
            if stamp is not None and container.start_time is not None:
                beginning = 0 if kind == "avi" else max(container.start_time, 0) / av.time_base
                self.start_seconds = max(0.0, round(stamp - beginning, 5))
            self._orientation = read_orientation(picture, stream.sample_aspect_ratio)
            self._colours = codec.color_primaries, codec.color_trc
            return picture

    def _read_length(self, container: InputContainer) -> None:
        stream, kind = container.streams.video[0], container.format.name
        check_size(stream.codec_context.width, stream.codec_context.height)
        rate = stated_rate(container)
        self.fps, self.states_rate = rate or UNSTATED_FPS, rate is not None
        seconds, frames = 0.0, stream.frames
        if kind == "avi":
            seconds, frames = float(stream.frames * (stream.time_base or 0)), 0
        elif kind in BARE_STREAMS and kind != "dv":
            pass  # its duration is a guess from the bit rate
        elif stream.duration and stream.time_base:
            seconds = float(stream.duration * stream.time_base)
        elif len(container.streams) == 1:
            seconds = (container.duration or 0) / av.time_base
        self.expected_frames = frames or round(seconds * self.fps) or None
        # An AVI file may end in empty chunks, for as long as its last picture stays.
        self._expected_seconds = 0.0 if _is_whole_riff(self.path) else seconds

    def _movie_pictures(self) -> Iterator[_Stamped]:
        count, reached, damaged = 0, 0.0, False
        with self._container() as container:
            container.streams.video[0].codec_context.thread_type = "AUTO"
            for stamped in pictures_and_damage(container):
                if stamped is None:
                    damaged = True
                    continue
                stamp, picture = stamped
                count += 1
                if stamp is not None:
                    lasts = float((picture.duration or 0) * (picture.time_base or 0))
                    reached = max(reached, stamp + lasts)
                yield stamped
        short = max(reached, count / self.fps) < self._expected_seconds - MISSING_SECONDS
        if damaged or short:
            self._warn(f"the movie is truncated or damaged: only {count} frames could be read")

    def _image_pictures(self) -> Iterator[_Stamped]:
        for index, path in enumerate(self.images):
            picture = _read_image(path)
            if (picture.width, picture.height) != (self.width, self.height):
                raise VisionError(
                    f"{path.name} is {picture.width}x{picture.height}, "
                    f"but the first image is {self.width}x{self.height}"
                )
            yield self.image_seconds[index] if self.image_seconds else None, picture


def pictures_and_damage(container: InputContainer) -> Iterator[_Stamped | None]:
    """None stands for a part of the file that is damaged."""
    codec = container.streams.video[0].codec_context
    slots = AviSlots() if container.format.name == "avi" else None
    bare = container.format.name in BARE_STREAMS
    tick = container.streams.video[0].time_base
    for packet in _packets(container):
        # A web camera's multipart stream has no proper end.
        broken_off = packet is None and container.format.name != "mpjpeg"
        if broken_off or (packet is not None and packet.is_corrupt):
            yield None
        if slots and packet is not None:
            slots.note(packet)
        try:
            pictures = codec.decode(packet)
        except av.FFmpegError:
            yield None
            continue
        for picture in pictures:
            if slots:
                slots.place(picture, codec)
            stamp = None if bare or picture.pts is None or not tick else float(picture.pts * tick)
            yield stamp, picture


def _packets(container: InputContainer) -> "Iterator[av.Packet[av.VideoStream] | None]":
    """The video's packets. A last None says that the file broke off, and flushes the decoder."""
    try:
        yield from container.demux(container.streams.video[0])
    except (av.FFmpegError, OSError):
        yield None


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(12)


def _is_whole_riff(path: Path) -> bool:
    head = _head(path)
    return head[:4] == b"RIFF" and int.from_bytes(head[4:8], "little") + 8 == path.stat().st_size


def _why_unreadable(path: Path) -> str:
    head = _head(path)
    if head.startswith((_PNG, _JPEG)):
        return _SINGLE_IMAGE
    if head[4:8] == b"ftyp":
        return "the movie is too damaged to open; a recording that was cut off has no index"
    return "this is not a movie, or is too damaged to open"


def check_size(width: int, height: int) -> None:
    if max(width, height) > MAX_SIDE:
        raise VisionError(
            f"its frames are {width}x{height}, beyond the limit of {MAX_SIDE:,} pixels a side "
            "(MAX_FRAME_SIDE); scale it down"
        )


def _numbered_images(folder: Path) -> list[Path]:
    try:
        files = [path for path in folder.iterdir() if not path.name.startswith(".")]
    except OSError as error:
        raise VisionError(f"the folder cannot be read: {error.strerror}") from error
    images = [path for path in files if path.suffix.lower() in IMAGE_SUFFIXES]
    if not images:
        raise VisionError("the folder holds no images")
    return in_natural_order(images)


def _read_image(path: Path) -> av.VideoFrame:
    try:
        pixels = cv2.imdecode(np.fromfile(path, np.uint8), cv2.IMREAD_COLOR)
    except (OSError, cv2.error):
        pixels = None
    if pixels is None:
        raise VisionError(f"{path.name} is not an image that can be read")
    check_size(pixels.shape[1], pixels.shape[0])
    return av.VideoFrame.from_ndarray(cast(Image, pixels), format="bgr24")
