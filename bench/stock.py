"""The movies that are timed. Each is made when it is first needed."""

from pathlib import Path

import av

from bench.footage.film import film
from leonard_vision.video.decoding import Movie

VGA, FULL_HD = (640, 480), (1920, 1080)


class Stock:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def clip(self, size: tuple[int, int], scenario: str = "there_and_back") -> Path:
        path = self.folder / f"{scenario}_{size[1]}p.mp4"
        if not path.exists():
            unfinished = path.with_suffix(".part")
            film(unfinished, scenario, "plain", seed=0, size=size)
            unfinished.replace(path)
        return path

    def looped(self, size: tuple[int, int], seconds: int) -> Path:
        """A hand that works without a break, so that there is little to skip."""
        source, path = self.clip(size), self.folder / f"looped_{size[1]}p_{seconds}s.mp4"
        repeat(source, path, round(seconds * Movie(source).fps))
        return path


def repeat(source: Path, path: Path, frames: int) -> None:
    """Play a movie of ours over and over for so many frames, without encoding it again."""
    with av.open(source) as original, av.open(path, "w") as copy:
        stream = copy.add_stream_from_template(original.streams.video[0])
        packets = [packet for packet in original.demux(video=0) if packet.size]
        step = packets[0].duration or 1
        for index in range(frames):
            model = packets[index % len(packets)]
            packet = av.Packet(bytes(model))
            packet.stream, packet.time_base = stream, model.time_base
            packet.is_keyframe, packet.duration = model.is_keyframe, step
            packet.pts = packet.dts = index * step
            copy.mux(packet)
