"""Film a scenario. The same arguments always give the same pictures."""

from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from random import Random

import numpy as np

from bench.footage.scenarios import SCENARIOS
from bench.footage.script import TICKS_PER_SECOND, Pose, Script
from bench.footage.studio import Studio
from bench.labels import Clip
from leonard.report.h264 import Picture, write_h264

SIZES = {
    "plain": [(320, 240), (480, 360), (640, 480)],
    "rough": [(320, 240), (480, 480), (640, 360), (640, 480), (854, 480)],
}
RATES = {"plain": [30], "rough": [10, 15, 24, 25, 30, 30, 60]}


def film(
    path: Path,
    scenario: str,
    group: str,
    seed: int,
    size: tuple[int, int] | None = None,
    boxes: bool = False,
) -> Clip:
    """Write one movie, and return its labels. Training needs `boxes` in them."""
    random, rough = Random(f"{scenario} {group} {seed}"), group == "rough"
    fps, usual_size = random.choice(RATES[group]), random.choice(SIZES[group])
    width, height = size or usual_size
    script = Script(random, rough)
    SCENARIOS[scenario](script)
    script.wait(0.5)
    studio = Studio(random, rough, (width, height), script.from_above)
    # A longer exposure smears what moves.
    exposure_ticks = random.choice([1, 2, 3]) if rough else 1
    times = write_h264(path, shoot(script, studio, fps, exposure_ticks), fps, crf=23)
    return Clip(
        file=path.name,
        group=group,
        scenario=scenario,
        width=width,
        height=height,
        fps=fps,
        frames=len(times),
        events=script.labels(fps, studio.box_of if boxes else None),
    )


def shoot(
    script: Script, studio: Studio, fps: float, exposure_ticks: int
) -> Iterator[tuple[float, Picture]]:
    @lru_cache(exposure_ticks)
    def draw(pose: Pose) -> Picture:
        blocks = [solid for block, at in pose.centres.items() for solid in block.solids(at)]
        return studio.draw(blocks + script.agent.solids(pose.grip, pose.gap))

    for frame in range(int(len(script.poses) * fps / TICKS_PER_SECOND)):
        tick = int(frame * TICKS_PER_SECOND / fps)
        exposures = [draw(pose) for pose in script.poses[tick : tick + exposure_ticks]]
        mean = np.sum(exposures, axis=0, dtype=np.uint16) // len(exposures)
        yield frame / fps, studio.develop(np.asarray(mean, np.uint8), frame / fps)
