"""Decode a movie once, into short chunks of the frames in which something changed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import cast

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision import colour
from leonard_vision.colour import Image, Mask
from leonard_vision.errors import VisionError
from leonard_vision.video.bars import within_bars
from leonard_vision.video.decoding import Frame, Movie

WORKING_PIXELS = 110_000  # a block a fortieth of the picture wide is then 10 pixels wide
DITHER_BLUR = 0.8  # working pixels
GLIMPSE_SHRINK = 2
CHANGE_LEVEL = 14  # grey levels by which a glimpsed pixel must differ, above codec noise
CHANGED_PIXELS = 25  # in a glimpse, for its frame to be kept: a small block moved by a pixel
BRISK_PIXELS = 4  # of them in bands two wide, which only fast motion leaves
SLOW_STEP = 0.09  # seconds between kept frames while all motion is slow
LONGEST_SKIP = 0.5  # seconds; changes too faint for a glimpse are still seen this often
SHORTEST_STEP = 1 / 40  # seconds; faster footage is thinned
CUT_SHARE = 0.3  # of the picture changing at once
CUT_JUMP = 3.0  # times the share that changed in the step before
ALLOCATOR_BLOCK = 30 << 20  # bytes; glibc ignores blocks over 32 MB
CHUNK_LENGTH = 960  # kept frames analysed together, which bounds their memory at 320 MB


@dataclass(frozen=True)
class View:
    """The crop and scale that lead from a movie's pixels to working pixels."""

    left: int
    top: int
    scale_x: float
    scale_y: float
    whole: tuple[int, int]
    size: tuple[int, int]
    blur: float
    """In working pixels, to melt the dots by which a GIF mixes its few colours."""

    @classmethod
    def of(cls, movie: Movie, crop: tuple[int, int, int, int] | None) -> "View":
        left, top, width, height = crop or within_bars(movie.first_frame)
        if min(left, top) < 0 or left + width > movie.width or top + height > movie.height:
            raise VisionError(f"the crop reaches outside its {movie.width}x{movie.height} frames")
        scale = min((WORKING_PIXELS / (width * height)) ** 0.5, 4.0)
        whole = (
            max(round(movie.width * scale / 4), 4) * 4,
            max(round(movie.height * scale / 4), 4) * 4,
        )
        scale_x, scale_y = whole[0] / movie.width, whole[1] / movie.height
        size = (max(round(width * scale_x) // 4, 4) * 4, max(round(height * scale_y) // 4, 4) * 4)
        left = min(round(left * scale_x), whole[0] - size[0])
        top = min(round(top * scale_y), whole[1] - size[1])
        return cls(left, top, scale_x, scale_y, whole, size, DITHER_BLUR * movie.dithered)

    def to_movie(self, points: NDArray[np.float64]) -> NDArray[np.float64]:
        corner = np.array([self.left, self.top])
        return np.asarray((points + 0.5 + corner) / (self.scale_x, self.scale_y)).round(2)

    def to_working(self, point: tuple[float, float]) -> tuple[int, int]:
        return int(point[0] * self.scale_x) - self.left, int(point[1] * self.scale_y) - self.top

    def image(self, frame: Frame) -> Image:
        pixels = self._cropped(frame.image(self.whole), 1)
        if self.blur:
            pixels = cast(Image, cv2.GaussianBlur(pixels, (0, 0), self.blur))
        return colour.from_bgr(pixels)

    def glimpse(self, frame: Frame) -> Image:
        size = (self.whole[0] // GLIMPSE_SHRINK, self.whole[1] // GLIMPSE_SHRINK)
        return self._cropped(frame.glimpse(size), GLIMPSE_SHRINK)

    def _cropped(self, pixels: Image, shrink: int) -> Image:
        left, top = self.left // shrink, self.top // shrink
        return pixels[top : top + self.size[1] // shrink, left : left + self.size[0] // shrink]


@dataclass
class Chunk:
    """Kept frames of one shot. A step is an index into them; it lasts until the next one."""

    images: Image
    numbers: NDArray[np.int64]
    """The movie's frame number at each step."""
    seconds: NDArray[np.float64]
    stop: int
    """The number of the first frame after the chunk."""
    after_cut: bool

    def __len__(self) -> int:
        return len(self.numbers)

    def part(self, start: int, stop: int) -> "Chunk":
        """Some of its steps, as a shot of their own. The images are shared."""
        end = int(self.numbers[stop]) if stop < len(self) else self.stop
        steps, cut = slice(start, stop), self.after_cut or start > 0
        return Chunk(self.images[steps], self.numbers[steps], self.seconds[steps], end, cut)

    def samples(self, count: int) -> list[int]:
        """Evenly spread steps, the first and last among them."""
        return sorted({round(step) for step in np.linspace(0, len(self) - 1, count)})


@dataclass
class Footage:
    movie: Movie
    view: View
    progress: Callable[[int, int | None], None] | None = None
    times: list[float] = field(default_factory=list)
    """The seconds of every frame read so far."""

    def chunks(self) -> Iterator[Chunk]:
        """Each chunk's images are overwritten by the next."""
        # Freeing one large block makes glibc keep smaller ones for reuse. Otherwise it asks the
        # kernel for fresh pages for every frame, which costs more than the work on them.
        np.empty(ALLOCATOR_BLOCK, np.uint8)
        store = np.empty((CHUNK_LENGTH, *self.view.size[::-1], 3), np.uint8)
        numbers: list[int] = []
        after_cut = True

        def chunk(stop: int) -> Chunk:
            seconds = np.array([self.times[number] for number in numbers])
            return Chunk(store[: len(numbers)], np.array(numbers), seconds, stop, after_cut)

        for number, frame, cut in self._kept_frames():
            if cut or len(numbers) == CHUNK_LENGTH:
                yield chunk(number)
                numbers, after_cut = [], cut
            store[len(numbers)] = self.view.image(frame)
            numbers.append(number)
        if not numbers:
            raise VisionError("the movie holds no frame that can be decoded")
        yield chunk(len(self.times))

    def _kept_frames(self) -> Iterator[tuple[int, Frame, bool]]:
        """Frames that differ from the last one kept, and whether each follows a hard cut."""
        kept: Image | None = None
        kept_at, last_share = 0.0, 0.0
        skipped: Frame | None = None
        for number, frame in enumerate(self.movie.decode()):
            self.times.append(frame.seconds)
            if self.progress:
                self.progress(number + 1, self.movie.expected_frames)
            skipped = frame
            waited = frame.seconds - kept_at
            if kept is not None and waited < SHORTEST_STEP:
                continue
            glimpse = self.view.glimpse(frame)
            changed = cv2.absdiff(glimpse if kept is None else kept, glimpse) > CHANGE_LEVEL
            if kept is not None and not _worth_keeping(changed, waited):
                continue
            share = np.count_nonzero(changed) / glimpse.size
            cut = bool(share > max(CUT_SHARE, CUT_JUMP * last_share))
            yield number, frame, cut and kept is not None and not _only_relit(kept, glimpse)
            kept, kept_at, last_share, skipped = glimpse, frame.seconds, share, None
        if skipped:
            yield len(self.times) - 1, skipped, False


def _worth_keeping(changed: Mask, waited: float) -> bool:
    if np.count_nonzero(changed) < CHANGED_PIXELS:
        return waited >= LONGEST_SKIP
    brisk = cv2.erode(changed.view(np.uint8), np.ones((2, 2), np.uint8))
    return waited >= SLOW_STEP or cv2.countNonZero(brisk) >= BRISK_PIXELS


def _only_relit(before: Image, after: Image) -> bool:
    """Whether a change of exposure, or a jolt of the camera, explains the difference."""
    old, new = (cv2.blur(image, (7, 7)).astype(np.float32) + 1 for image in (before, after))
    relit = old * np.median(new / old)
    return bool(np.mean(np.abs(relit - new) > CHANGE_LEVEL) < CUT_SHARE)
