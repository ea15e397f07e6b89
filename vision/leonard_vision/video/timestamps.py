"""When a stream's pictures are shown, where its container says so wrongly or not at all."""

from collections import deque
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from itertools import islice, pairwise
from statistics import mean, median

import av
from av.container import InputContainer

BARE_STREAMS = frozenset(
    {"av1", "h264", "hevc", "m4v", "mjpeg", "mpegvideo", "mpjpeg", "obu", "vvc", "dv"}
)
"""With no container there are no timestamps, and FFmpeg makes up an average rate."""

UNSTATED_FPS = 25.0  # what FFmpeg's players take for a stream that states no rate
DEEPEST_REORDERING = 16  # pictures; the most that H.264 and HEVC allow
FASTEST_USUAL_FPS = 120  # a header that states more is checked against the timestamps
LONGEST_STEP = 4  # times the mean step between pictures; a longer one is a pause
SAMPLED_PACKETS = 300  # enough to find the rate of an AVI file to a fraction of a percent


def stated_rate(container: InputContainer) -> float | None:
    """Pictures a second. This may read some of the container's packets."""
    stream = container.streams.video[0]
    rate = stream.average_rate or stream.guessed_rate
    if container.format.name in BARE_STREAMS:
        rate = stream.codec_context.framerate
    elif container.format.name == "avi" and stream.time_base:
        packets = islice(container.demux(stream), SAMPLED_PACKETS)
        step = _usual_step(packet.dts for packet in packets if packet.size)
        rate = 1 / (step * stream.time_base) if step else rate
    elif rate and (not stream.average_rate or rate > FASTEST_USUAL_FPS):
        # With no rate in the header, as browsers record, FFmpeg may give that of the clock's ticks.
        measured = _measured_rate(container)
        if measured and rate > 2 * measured:
            return measured
    return float(rate) if rate else None


def _measured_rate(container: InputContainer) -> float | None:
    """From the times of the first pictures. They may come in bursts, and with pauses."""
    stream = container.streams.video[0]
    stamps = set()
    with suppress(av.FFmpegError):  # a recording that was cut off is warned of when it is decoded
        for packet in islice(container.demux(stream), SAMPLED_PACKETS):
            if packet.size and packet.pts is not None:
                stamps.add(packet.pts)
    steps = [later - earlier for earlier, later in pairwise(sorted(stamps))]
    if not steps or not stream.time_base:
        return None
    longest = LONGEST_STEP * mean(steps)
    return round(1 / float(mean(step for step in steps if step <= longest) * stream.time_base), 2)


def _usual_step(slots: Iterable[int | None]) -> Fraction | None:
    """An AVI header counts empty chunks as frames, so the rate is taken from the full ones."""
    known = [slot for slot in slots if slot is not None]
    steps = [Fraction(later - earlier) for earlier, later in pairwise(known) if later > earlier]
    if not steps:
        return None
    longest = 1.5 * median(steps)  # beyond it, a frame was dropped
    return mean(step for step in steps if step <= longest)


class AviSlots:
    """AVI has a row of time slots, filled in decoding order, and no times for showing.

    So the nth picture that comes out of the decoder belongs in the nth slot that is not empty.
    """

    def __init__(self) -> None:
        self._waiting: deque[int] = deque()

    def note(self, packet: "av.Packet[av.VideoStream]") -> None:
        if packet.size and packet.dts is not None:
            packet.pts = packet.dts
            self._waiting.append(packet.dts)

    def place(self, picture: av.VideoFrame, codec: av.VideoCodecContext) -> None:
        """A picture is shown only a few slots before its own, so older ones gave no picture."""
        deepest = DEEPEST_REORDERING if codec.has_b_frames else 0
        depth = getattr(codec, "reorder_depth", deepest)  # PyAV 15 does not tell
        waiting, own = self._waiting, picture.pts
        while own is not None and len(waiting) > depth + 1 and waiting[depth] < own:
            waiting.popleft()
        picture.pts = waiting.popleft() if waiting else None
