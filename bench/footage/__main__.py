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
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    takes = list(enumerate(islice(cycle(options.scenario), options.count), options.seed))
    clips = [
        film(options.folder / f"{options.group}_{seed:03}_{name}.mp4", name, options.group, seed)
        for seed, name in tqdm(takes, unit="movie", disable=None)
    ]
    write_labels(options.folder, clips)


if __name__ == "__main__":
    main()
