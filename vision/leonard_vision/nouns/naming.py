"""Choose a noun for each tracked thing, or none."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from leonard_vision.nouns.crops import crops
from leonard_vision.nouns.siglip import Floats, load_siglip
from leonard_vision.tracks import Track, Tracks
from leonard_vision.video.decoding import Movie

# fmt: off
NOUNS = (
    "apple", "bag", "ball", "banana", "basket", "battery", "bin", "block", "book", "bottle", "bowl",
    "box", "bread", "broccoli", "brush", "can", "card", "carrot", "carton", "cloth", "corn", "cup",
    "cutting board", "drawer", "egg", "eggplant", "eraser", "fork", "grapes", "hammer", "jar",
    "kettle", "key", "knife", "lemon", "lid", "orange", "pan", "pen", "pepper", "phone", "plate",
    "pot", "potato", "remote control", "scissors", "screwdriver", "shelf", "shoe", "soft toy",
    "sponge", "spoon", "stove", "strawberry", "tape", "tomato", "tray",
)
# fmt: on
NO_THINGS = ("hand", "robot arm", "table top")
"""What a wrong outline most often holds."""

SURE = 0.7  # the chance that a built-in noun must have, among all of them
OUTDONE = 4.0  # log odds by which another noun must beat the user's best word, for none to be given


def name_things(
    things: Sequence[Track],
    tracks: Tracks,
    movie: Movie,
    words: Sequence[str] = (),
    models: Path | None = None,
) -> dict[str, str]:
    """From `words`, or else the built-in nouns. Things that it is unsure of are left out."""
    pictures = list(crops(things, tracks, movie))
    if not pictures:
        return {}
    model, views = load_siglip(models), defaultdict(list)
    for name, picture in pictures:
        views[name].append(model.embed_picture(picture))
    texts = list(map(prompt, (*words, *NOUNS, *NO_THINGS)))
    chosen = {
        name: choose(model.logits(np.stack(seen), texts).mean(axis=0), words)
        for name, seen in views.items()
    }
    return {name: noun for name, noun in chosen.items() if noun}


def prompt(noun: str) -> str:
    return f"a photo of {'an' if noun[0].lower() in 'aeiou' else 'a'} {noun}"


def choose(logits: Floats, words: Sequence[str]) -> str | None:
    """The logits are of the words, the built-in nouns and NO_THINGS, in that order."""
    if words:
        best = int(logits[: len(words)].argmax())
        return words[best] if logits.max() - logits[best] < OUTDONE else None
    best, odds = int(logits.argmax()), np.exp(logits - logits.max())
    return NOUNS[best] if best < len(NOUNS) and 1 / odds.sum() >= SURE else None
