"""The colour space vision works in, histograms over it, and the names of colours.

A pixel is (lightness, red against green, yellow against blue), a byte each. Lightness is a
logarithm and the other two are shares of the total, so a shadow or a turned face lowers the first
by a constant and leaves the others alone.
"""

import colorsys
from typing import Any, cast

import cv2
import numpy as np
from numpy.typing import NDArray

Image = NDArray[np.uint8]
Mask = NDArray[np.bool_]
Map = NDArray[np.float32]

DARK_OFFSET = 48  # added to R+G+B, so that the noise of near-black pixels has no colour
LIGHTNESS_PER_E = 64  # lightness steps for a factor of e in brightness
CHROMA_SCALE = 140  # steps for a channel's whole share of the brightness
GREY = 128
LIGHTNESS_WEIGHT = 0.25  # shading changes lightness within an object far more than chroma
BIN_SHAPE = (16, 64, 64)
BINS = int(np.prod(BIN_SHAPE))

_MIX = np.array(
    [[1, 1, 1, DARK_OFFSET], [0, -1, 1, 0], [-1.15, 0.575, 0.575, 0]],
    np.float32,
)
_SQUARED_WEIGHTS = np.array([LIGHTNESS_WEIGHT**2, 1, 1], np.float32)


def from_bgr(image: Image) -> Image:
    total, red, yellow = cv2.split(cv2.transform(image.astype(np.float32), _MIX))
    channels = [
        cv2.convertScaleAbs(
            cv2.log(total), alpha=LIGHTNESS_PER_E, beta=-LIGHTNESS_PER_E * np.log(DARK_OFFSET)
        ),
        cv2.convertScaleAbs(cv2.divide(red, total), alpha=CHROMA_SCALE, beta=GREY),
        cv2.convertScaleAbs(cv2.divide(yellow, total), alpha=CHROMA_SCALE, beta=GREY),
    ]
    return cast(Image, cv2.merge(channels))


def to_bgr(pixels: NDArray[Any]) -> Image:
    values = pixels.astype(np.float32)
    total = DARK_OFFSET * np.exp(values[..., :1] / LIGHTNESS_PER_E)
    mixed = np.concatenate(
        [total - DARK_OFFSET, (values[..., 1:] - GREY) / CHROMA_SCALE * total], axis=-1
    )
    return cast(Image, np.clip(mixed @ np.linalg.inv(_MIX[:, :3]).T, 0, 255).astype(np.uint8))


def vividness(pixels: NDArray[Any]) -> Map:
    """Distance from grey."""
    values = pixels.astype(np.float32)
    return cast(Map, np.hypot(values[..., 1] - GREY, values[..., 2] - GREY))


def typical(pixels: Image) -> Map:
    """The median of each channel."""
    some = pixels[:: max(1, len(pixels) // 100)]
    return np.asarray(np.sort(some, axis=0)[len(some) // 2], np.float32)


def distance(pixels: NDArray[Any], others: NDArray[Any]) -> Map:
    """How different colours are, in steps, making little of shading."""
    steps = np.subtract(pixels, others, dtype=np.float32)
    return cast(Map, np.sqrt(steps * steps @ _SQUARED_WEIGHTS))


def bins(pixels: Image) -> NDArray[np.uint16]:
    """The histogram bin of each pixel."""
    index = (pixels[..., 0] >> 4).astype(np.uint16)
    for channel in (1, 2):
        index <<= 6
        index |= pixels[..., channel] >> 2
    return index


def histogram(
    index: NDArray[np.uint16], lightness_blur: float = 0.6, chroma_blur: float = 0.7
) -> Map:
    """Pixels per bin, blurred by so many bins."""
    counts = np.bincount(index.ravel(), minlength=BINS).astype(np.float32)
    planes = counts.reshape(BIN_SHAPE[0], -1)
    planes = cv2.GaussianBlur(planes, (1, 9), 0, sigmaY=lightness_blur).astype(np.float32)
    sheet = cv2.GaussianBlur(planes.reshape(-1, BIN_SHAPE[2]), (0, 0), chroma_blur)
    return cast(Map, sheet.ravel())


# Where each hue's name stops, in degrees.
_HUES = (
    (14, "red"),
    (38, "orange"),
    (72, "yellow"),
    (178, "green"),
    (256, "blue"),
    (300, "purple"),
    (335, "pink"),
    (360, "red"),
)
COLOURED = 10  # vividness from which a pixel has a hue worth naming
COLOURED_SHARE = 0.35  # of an object's pixels, for it to be named by a hue


def name_of(pixels: Image) -> str:
    """The everyday name of the main colour among some pixels."""
    strength = vividness(pixels)
    coloured = strength > COLOURED
    if coloured.mean() < COLOURED_SHARE:
        value = float(np.percentile(to_bgr(pixels).max(axis=-1), 70)) / 255
        return "white" if value > 0.62 else "grey" if value > 0.25 else "black"
    chosen = pixels[coloured][:: max(1, int(coloured.sum()) // 200)]
    votes: dict[str, float] = {}
    for (blue, green, red), weight in zip(to_bgr(chosen) / 255, vividness(chosen), strict=True):
        name = _hue_name(*colorsys.rgb_to_hsv(red, green, blue))
        votes[name] = votes.get(name, 0) + float(weight)
    return max(votes, key=votes.__getitem__)


def _hue_name(hue: float, saturation: float, value: float) -> str:
    name = next(name for stop, name in _HUES if hue * 360 <= stop)
    if name == "orange" and saturation < 0.6:
        return "brown"
    if name == "red" and saturation < 0.45 and value > 0.7:
        return "pink"
    return name
