"""Check against the real client. It needs lerobot, so it is run by hand, with that Python:

    python tests/inputs/lerobot/check_with_lerobot.py "leonard-asp --features colour" a.mp4 ...

It writes the movies as a data set with lerobot's own writer, labels that, loads the copy with
`LeRobotDataset`, and compares the subtask of each step's first and last frame with ours.
"""

import csv
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import av
import numpy as np

os.environ["HF_HUB_OFFLINE"] = "1"

FPS, WIDTH, HEIGHT = 15, 384, 288
CAMERA = "observation.images.front"


def write_dataset(root, movies):
    from lerobot.datasets import LeRobotDataset

    names = ["height", "width", "channels"]
    features = {
        CAMERA: {"dtype": "video", "shape": (HEIGHT, WIDTH, 3), "names": names},
        "observation.state": {"dtype": "float32", "shape": (1,), "names": ["seconds"]},
    }
    dataset = LeRobotDataset.create("local/check", FPS, features, root)
    for movie in movies:
        written = 0
        with av.open(movie) as container:
            for frame in container.decode(video=0):
                while written / FPS <= frame.time:
                    pixels = frame.to_ndarray(width=WIDTH, height=HEIGHT, format="rgb24")
                    state = np.float32([frame.time])
                    dataset.add_frame({CAMERA: pixels, "observation.state": state, "task": "tidy"})
                    written += 1
        dataset.save_episode(parallel_encoding=False)
    dataset.finalize()


def compare(copy, steps):
    from lerobot.datasets import LeRobotDataset
    from lerobot.datasets.language_render import active_at

    dataset = LeRobotDataset("local/check", copy, video_backend="pyav")
    for step in steps:
        first = dataset.meta.episodes[int(step["episode"])]["dataset_from_index"]
        for frame in int(step["start_frame"]), int(step["end_frame"]) - 1:
            item = dataset[first + frame]
            assert item[CAMERA].shape == (3, HEIGHT, WIDTH)
            rows = item["language_persistent"]
            row = active_at(float(item["timestamp"]), persistent=rows, style="subtask")
            assert (row["content"] if row else "") == step["sentence"], (step, frame, row)
        print(step["episode"], step["start_frame"], step["end_frame"], step["sentence"])
    assert sum(int(s["end_frame"]) - int(s["start_frame"]) for s in steps) == len(dataset)
    assert any(step["sentence"] for step in steps), "no event was found; give other movies"


def main(command, *movies):
    def run(*words):
        words = [*shlex.split(command), *map(str, words)]
        return subprocess.run(words, check=True, text=True, stdout=subprocess.PIPE).stdout

    with tempfile.TemporaryDirectory() as scratch:
        original, copy = Path(scratch, "original"), Path(scratch, "copy")
        write_dataset(original, movies)
        steps = list(csv.DictReader(run(original, "--format", "steps").splitlines()))
        run(original, "--format", "lerobot", "-o", copy)
        compare(copy, steps)
    print(f"lerobot reads back all {len(steps)} steps of {len(movies)} episodes")


if __name__ == "__main__":
    main(*sys.argv[1:])
