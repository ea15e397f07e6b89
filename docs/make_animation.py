"""Remake bowl.gif from the bundled example: python docs/make_animation.py [TRACKS].

Tracks saved from that movie with --format tracks save running vision again.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

import leonard
from leonard.report import write_overlay
from leonard_vision.video.decoding import Movie

DOCS = Path(__file__).parent
MOVIE = DOCS.parent / "examples" / "bowl.mp4"
SIZE = (480, 360)
STRIDE = 3  # frames of the movie to one of the animation
NOISE = 7  # levels of 255; a pixel that changes by less is kept, so that the file stays small


def steadied(pictures: list[Image.Image]) -> list[Image.Image]:
    shown = np.array(pictures[0], int)
    steady = []
    for picture in pictures:
        new = np.array(picture, int)
        changed = np.abs(new - shown).max(axis=2) > NOISE
        shown[changed] = new[changed]
        steady.append(Image.fromarray(shown.astype(np.uint8)))
    return steady


def main() -> None:
    result = (
        leonard.recognize(sys.argv[1], movie=MOVIE) if sys.argv[1:] else leonard.recognize(MOVIE)
    )
    with tempfile.TemporaryDirectory() as folder:
        overlay = Path(folder, "overlay.mp4")
        write_overlay(result, overlay)
        frames = [Image.fromarray(bgr[..., ::-1]) for _, bgr in Movie(overlay).frames()]
    pictures = steadied([one.resize(SIZE, Image.Resampling.LANCZOS) for one in frames[::STRIDE]])
    sample = Image.fromarray(np.vstack(pictures[::8]))
    palette = sample.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=3)
    first, *rest = (one.quantize(palette=palette, dither=Image.Dither.NONE) for one in pictures)
    milliseconds = 1000 * STRIDE / result.facts.fps
    first.save(DOCS / "bowl.gif", save_all=True, append_images=rest, duration=milliseconds, loop=0)


if __name__ == "__main__":
    main()
