"""Text on pictures, in OpenCV's built-in font."""

import cv2

from leonard.report.h264 import Picture

Colour = tuple[int, int, int]

_FONT = cv2.FONT_HERSHEY_SIMPLEX
_PIXELS_PER_SCALE = 27  # the font's height at a scale of 1
_MIDDLE_TO_BASELINE = 0.33  # ems


def shortened(text: str, length: int) -> str:
    """One printable line of at most so many characters."""
    line = "".join(character if character.isprintable() else " " for character in text)
    return line if len(line) <= length else line[: length - 3] + "..."


def text_width(text: str, em: float) -> int:
    return cv2.getTextSize(text, _FONT, em / _PIXELS_PER_SCALE, 1)[0][0]


def write(picture: Picture, text: str, x: float, y: float, em: float, colour: Colour) -> None:
    """Centre a line of text on a point."""
    origin = round(x - text_width(text, em) / 2), round(y + _MIDDLE_TO_BASELINE * em)
    cv2.putText(picture, text, origin, _FONT, em / _PIXELS_PER_SCALE, colour, 1, cv2.LINE_AA)
