"""Make a folder of labelled movies: python -m bench.footage FOLDER."""

import argparse
from itertools import cycle, islice
from pathlib import Path

from tqdm import tqdm

from bench.footage.film import SIZES, film
from bench.footage.scenarios import SCENARIOS
from bench.labels import write_labels


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench.footage", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--group", choices=SIZES, default="plain")
    parser.add_argument("--scenario", choices=SCENARIOS, nargs="+", default=list(SCENARIOS))
    parser.add_argument("--count", type=int, default=24)
    parser.add_argument("--seed", type=int, default=0, help="of the first movie; each adds one")
    parser.add_argument("--size", type=int, nargs=2, metavar=("WIDTH", "HEIGHT"))
    parser.add_argument("--boxes", action="store_true", help="label places, as training needs")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    takes = list(enumerate(islice(cycle(options.scenario), options.count), options.seed))
    size = options.size and tuple(options.size)
    clips = []
    for seed, name in tqdm(takes, unit="movie", disable=None):
        path = options.folder / f"{options.group}_{seed:03}_{name}.mp4"
        clips.append(film(path, name, options.group, seed, size, options.boxes))
    write_labels(options.folder, clips)


if __name__ == "__main__":
    main()
