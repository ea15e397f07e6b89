"""What kind of thing an outline holds, for the few kinds that the labels show often."""

from leonard_vision.model import Model
from leonard_vision.objects.sightings import Sighting
from leonard_vision.perceptron import sigmoid

NOUNS = (
    "apple",
    "banana",
    "basket",
    "block",
    "bottle",
    "bowl",
    "box",
    "can",
    "cup",
    "plate",
    "pot",
)


def noun_cues(thing: Sighting, model: Model) -> dict[str, float]:
    """The likeliest noun, if it is likelier than not."""
    chances = sigmoid(model.perceptron("nouns")(thing.look))
    best = int(chances.argmax())
    return {f"noun:{NOUNS[best]}": float(chances[best])} if chances[best] > 0.5 else {}
