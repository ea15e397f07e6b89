"""Draw marks and captions on pictures. page/stage.js draws the same in the report."""

from collections.abc import Iterator, Sequence

import cv2
import numpy as np
from numpy.typing import ArrayLike, NDArray

from leonard.report.captions import Caption, belongs_on_top
from leonard.report.footage import PAPER, fills
from leonard.report.h264 import Picture
from leonard.report.lettering import Colour, shortened, text_width, write
from leonard.report.marks import GROUND_STROKES, JOINT_RADIUS, Figure, Marks, em_of, tag_text
from leonard.report.tags import TAG_HEIGHT, Size
from leonard_vision.tracks import Tracks

INK, WHITE, AGENT = (28, 24, 20), (255, 255, 255), (255, 226, 130)  # BGR
# In ems. A light line on a dark casing shows on any background.
LINE, CASING, DASH = 0.11, 0.25, 0.5
CAPTION_LINE, CAPTION_MARGIN = 1.5, 0.5
CAPTION_DIMMING = 0.3  # the share of the picture that shows through
LONGEST_CAPTION = 76  # characters that fit across


class Painter:
    def __init__(self, tracks: Tracks, size: Size) -> None:
        self._size, self._em = size, em_of(tracks, size)
        self._agents = {track.name for track in tracks.objects if track.agent}
        self._fills = fills(tracks.objects)
        self._captions_on_top = belongs_on_top(tracks)

    def drawing(self, marks: Marks) -> Picture:
        """A picture for tracks that have no movie."""
        picture = np.full((self._size[1], self._size[0], 3), PAPER[::-1], np.uint8)
        for name in sorted(marks.figures, key=lambda name: name not in self._agents):
            outline = np.array(marks.figures[name].outline, np.int32)
            cv2.fillPoly(picture, [outline], self._fills[name][::-1], cv2.LINE_AA)
        return picture

    def mark(self, picture: Picture, marks: Marks) -> None:
        for name, figure in marks.figures.items():
            corners = np.array([*figure.outline, figure.outline[0]], float)
            lines = list(_dashes(corners, DASH * self._em)) if figure.hidden else [corners]
            self._stroke(picture, lines, self._colour(name))
        for name, figure in marks.figures.items():
            if figure.grounded:
                x, y, way = figure.tag.ground
                strokes = np.array(GROUND_STROKES) * (way * self._em, self._em) + (x, y)
                self._stroke(picture, list(strokes), self._colour(name))
            self._tag(picture, name, figure)
        radius, line, casing = (self._pixels(ems) for ems in (JOINT_RADIUS, LINE, CASING))
        for at, rigid in marks.joints:
            cv2.circle(picture, at, radius, INK, casing + 1, cv2.LINE_AA)
            cv2.circle(picture, at, radius, WHITE, line + 1, cv2.LINE_AA)
            if rigid:
                cv2.circle(picture, at, radius, WHITE, cv2.FILLED, cv2.LINE_AA)

    def caption(self, picture: Picture, caption: Caption) -> None:
        width, height = self._size
        step = CAPTION_LINE * self._em
        margin = CAPTION_MARGIN * self._em
        first = margin if self._captions_on_top else height - margin - step * len(caption)
        for index, sentence in enumerate(caption):
            text, top = shortened(sentence, LONGEST_CAPTION), first + step * index
            room = max(width - 2 * margin, 1)
            em = self._em * min(1, room / max(1, text_width(text, self._em)))
            left = max(0, round((width - text_width(text, em)) / 2 - margin))
            backing = picture[max(0, round(top)) : max(0, round(top + step)), left : width - left]
            backing[:] = backing * CAPTION_DIMMING
            write(picture, text, width / 2, top + step / 2, em, WHITE)

    def _tag(self, picture: Picture, name: str, figure: Figure) -> None:
        x, y, width, *_ = figure.tag
        height, colour = self._pixels(TAG_HEIGHT), self._colour(name)
        cv2.rectangle(picture, (x, y, width, height), INK, cv2.FILLED)
        if figure.layer is not None:
            width -= height
            cv2.rectangle(picture, (x + width, y + 1, height - 1, height - 2), colour, cv2.FILLED)
            write(picture, str(figure.layer), x + width + height / 2, y + height / 2, self._em, INK)
        write(picture, tag_text(name), x + width / 2, y + height / 2, self._em, colour)

    def _stroke(self, picture: Picture, lines: Sequence[ArrayLike], colour: Colour) -> None:
        rounded = [np.rint(line).astype(np.int32) for line in lines]
        for shade, width in ((INK, CASING), (colour, LINE)):
            cv2.polylines(picture, rounded, False, shade, self._pixels(width), cv2.LINE_AA)

    def _colour(self, name: str) -> Colour:
        return AGENT if name in self._agents else WHITE

    def _pixels(self, ems: float) -> int:
        return max(1, round(ems * self._em))


def _dashes(corners: NDArray[np.float64], length: float) -> Iterator[NDArray[np.float64]]:
    reached = np.concatenate([[0], np.hypot(*np.diff(corners, axis=0).T).cumsum()])
    for start in np.arange(0, reached[-1], 2 * length):
        along = np.linspace(start, start + 0.8 * length, 3)
        yield np.column_stack([np.interp(along, reached, axis) for axis in corners.T])
