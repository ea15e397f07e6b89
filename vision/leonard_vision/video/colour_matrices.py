"""From a decoded picture to BGR pixels, by whichever matrix of ITU-T H.273 it states.

FFmpeg's scaler knows the common matrices. With the others it only scales, and they are undone here.
"""

from collections import defaultdict
from threading import get_ident
from typing import Any

import av
import numpy as np
from av.video.reformatter import ColorRange, VideoReformatter
from numpy.typing import NDArray

_Values = NDArray[np.floating[Any]]

# H.273's numbers for matrices, and for one transfer function.
_SCALERS_MATRICES = {1: "ITU709", 4: "FCC", 7: "SMPTE240M", 9: None}
_YCGCO, _BT2020_CONSTANT, _YDZDX, _DERIVED, _DERIVED_CONSTANT = 8, 10, 11, 12, 13
_ICTCP, _IPT, _YCGCO_EVEN, _YCGCO_ODD = 14, 15, 16, 17
_OWN_MATRICES = {_YCGCO, *range(_BT2020_CONSTANT, _YCGCO_ODD + 1)}
_HYBRID_LOG_GAMMA = 18

_BT709_WEIGHTS, _BT2020_WEIGHTS = (0.2126, 0.0722), (0.2627, 0.0593)
_WEIGHTS_OF_PRIMARIES = {
    4: (0.2990, 0.1146),
    5: (0.2220, 0.0713),
    6: (0.2124, 0.0866),
    7: (0.2124, 0.0866),
    8: (0.2536, 0.0681),
    9: _BT2020_WEIGHTS,
    11: (0.2095, 0.0689),
    12: (0.2290, 0.0793),
    22: (0.2318, 0.0960),
}
"""The shares of red and blue in white's luminance, by H.273's number for the primaries."""

# Each matrix is the one that an encoder applies, to red, green and blue or to cone responses.
_TO_YCGCO = np.array([[1, 2, 1], [-1, 2, -1], [2, 0, -2]]) / 4
_TO_YDZDX = np.array([[0, 2, 0], [0, -1, 0.986566], [1, -0.991902, 0]]) / 2
_TO_ICTCP_CONES = np.array([[1688, 2146, 262], [683, 2951, 462], [99, 309, 3688]]) / 4096
_TO_ICTCP = np.array([[2048, 2048, 0], [6610, -13613, 7003], [17933, -17390, -543]]) / 4096
_TO_ICTCP_HLG = np.array([[2048, 2048, 0], [3625, -7465, 3840], [9500, -9212, -288]]) / 4096
_TO_IPT_CONES = np.array([[1747, 2169, 180], [673, 3029, 394], [50, 207, 3839]]) / 4096
_TO_IPT = np.array([[1638, 1638, 820], [18248, -19870, 1622], [3300, 1463, -4763]]) / 4096

# From 17 on, PyAV scales on every core unless told otherwise; before, it has no such option.
_ONE_THREAD: dict[str, Any] = {"threads": 1} if int(av.__version__.split(".")[0]) >= 17 else {}


class Converter:
    """For the pictures of one stream, whose primaries and transfer function are H.273's numbers."""

    def __init__(self, primaries: int = 2, transfer: int = 2) -> None:
        self._weights = _WEIGHTS_OF_PRIMARIES.get(primaries, _BT709_WEIGHTS)
        self._hybrid_log_gamma = transfer == _HYBRID_LOG_GAMMA
        self._scalers: dict[object, VideoReformatter] = defaultdict(VideoReformatter)
        """By thread, since two that share one crash, and by size, since a change is slow."""

    def bgr(self, picture: av.VideoFrame, size: tuple[int, int]) -> NDArray[Any]:
        width, height = size

        def scaled(pixel_format: str, **colours: Any) -> NDArray[Any]:
            method = "AREA" if width < picture.width else "BICUBIC"
            return (
                self._scalers[get_ident(), size]
                .reformat(
                    picture,
                    width,
                    height,
                    pixel_format,
                    interpolation=method,
                    **colours,
                    **_ONE_THREAD,
                )
                .to_ndarray()
            )

        layout, matrix = picture.format, picture.colorspace
        if layout.is_rgb or len(layout.components) < 3:
            return scaled("bgr24")
        full = picture.color_range == ColorRange.JPEG or layout.name.startswith("yuvj")
        own, other = ("JPEG", "MPEG") if full else ("MPEG", "JPEG")
        if matrix not in _OWN_MATRICES:
            # RGB has no range to choose, but PyAV 15 heeds the matrix only if the ranges differ.
            name = _SCALERS_MATRICES.get(matrix, "ITU601")
            return scaled("bgr24", src_colorspace=name, src_color_range=own, dst_color_range=other)
        # Told that the range is limited, the scaler adds bits by a plain shift.
        kept = "JPEG" if layout.name.startswith("yuvj") else "MPEG"
        planes = scaled(
            "yuv444p16le",
            src_colorspace="ITU601",
            dst_colorspace="ITU601",
            src_color_range=kept,
            dst_color_range=kept,
        )
        levels = (planes / np.float32(256) - (0, 128, 128)).astype(np.float32)
        rgb = self._rgb(levels, matrix, full)
        return np.rint(np.clip(rgb[..., ::-1], 0, 1) * 255).astype(np.uint8)

    def _rgb(self, levels: _Values, matrix: int, full: bool) -> _Values:
        """From luma and signed chroma, in the steps of an 8-bit picture, to values from 0 to 1."""
        black, white, chroma = (0, 255, 255) if full else (16, 235, 224)
        if matrix in (_YCGCO_EVEN, _YCGCO_ODD):
            # These are lossless: they have spare bits, and do not halve their differences.
            spare = 4 if matrix == _YCGCO_EVEN else 2
            rgb = _undo(_TO_YCGCO, levels * (spare, spare / 2, spare / 2))
            return (rgb - black) / (white - black)
        signal = (levels - (black, 0, 0)) / (white - black, chroma, chroma)
        if matrix == _YCGCO:
            return _undo(_TO_YCGCO, signal)
        if matrix == _YDZDX:
            return _undo(_TO_YDZDX, signal)
        if matrix == _DERIVED:
            return _undo(_to_colour_differences(*self._weights), signal)
        if matrix in (_ICTCP, _IPT):
            return self._from_cones(signal, matrix)
        weights = _BT2020_WEIGHTS if matrix == _BT2020_CONSTANT else self._weights
        return _from_constant_luminance(signal, *weights)

    def _from_cones(self, signal: _Values, matrix: int) -> _Values:
        to_light, to_signal, to_ictcp = (
            (_hlg_light, _hlg_signal, _TO_ICTCP_HLG)
            if self._hybrid_log_gamma
            else (_pq_light, _pq_signal, _TO_ICTCP)
        )
        mix, cones = (to_ictcp, _TO_ICTCP_CONES) if matrix == _ICTCP else (_TO_IPT, _TO_IPT_CONES)
        light = _undo(cones, to_light(np.clip(_undo(mix, signal), 0, 1)))
        return to_signal(np.clip(light, 0, 1))


def _undo(matrix: _Values, values: _Values) -> _Values:
    return np.asarray(values @ np.linalg.inv(matrix).T, np.float32)


def _to_colour_differences(red: float, blue: float) -> _Values:
    luma = np.array([red, 1 - red - blue, blue])
    return np.array([luma, ((0, 0, 1) - luma) / (2 - 2 * blue), ((1, 0, 0) - luma) / (2 - 2 * red)])


def _from_constant_luminance(signal: _Values, red_share: float, blue_share: float) -> _Values:
    """Here luma is mixed from light, so green is found in light too."""
    luma = np.clip(signal[..., 0], 0, 1)

    def primary(difference: _Values, share: float) -> _Values:
        lowest, highest = _gamma_signal(np.array([1 - share, share]))
        span = np.where(difference < 0, lowest, 1 - highest)
        return np.asarray(np.clip(luma + 2 * difference * span, 0, 1))

    blue, red = primary(signal[..., 1], blue_share), primary(signal[..., 2], red_share)
    rest = _gamma_light(luma) - red_share * _gamma_light(red) - blue_share * _gamma_light(blue)
    green = _gamma_signal(np.clip(rest / (1 - red_share - blue_share), 0, 1))
    return np.stack((red, green, blue), axis=-1)


# The transfer functions of BT.709 and BT.2100, each way, on values from 0 to 1.


def _gamma_signal(light: _Values) -> _Values:
    return np.where(light < 0.018, 4.5 * light, 1.099 * light**0.45 - 0.099)


def _gamma_light(signal: _Values) -> _Values:
    return np.where(signal < 0.081, signal / 4.5, ((signal + 0.099) / 1.099) ** (1 / 0.45))


def _pq_signal(light: _Values) -> _Values:
    power = light**0.1593017578125
    return np.asarray(((0.8359375 + 18.8515625 * power) / (1 + 18.6875 * power)) ** 78.84375)


def _pq_light(signal: _Values) -> _Values:
    root = signal ** (1 / 78.84375)
    power = np.maximum(root - 0.8359375, 0) / (18.8515625 - 18.6875 * root)
    return np.asarray(power ** (1 / 0.1593017578125))


def _hlg_signal(light: _Values) -> _Values:
    upper = 0.17883277 * np.log(np.maximum(12 * light, 1) - 0.28466892) + 0.55991073
    return np.where(light <= 1 / 12, np.sqrt(3 * light), upper)


def _hlg_light(signal: _Values) -> _Values:
    upper = (np.exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12
    return np.where(signal <= 0.5, signal**2 / 3, upper)
