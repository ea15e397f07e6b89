"""What sentences call each object."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from leonard.values.facts import Object

COLOUR = re.compile(
    "black|blue|brown|cyan|gr[ae]y|green|magenta|orange|pink|purple|red|violet|white|yellow"
)

UNSEEN, TARGET, SOMEWHERE = "object", "target", "somewhere"
"""The names of a thing that was felt and not seen, of the place that the task names for it, and of
any other support that it has. Sentences leave the last out."""

_SLOT = re.compile(
    r"(?P<lead> (?:on|onto|off|from|to|in|into|out of) )?\{(?P<name>[^{}|]*)[^{}]*\}"
)


def without_number(name: str) -> str:
    return re.sub(r"_\d+$", "", name)


class Wording:
    """Things of one noun are told apart by their colours, if `by_colour`. In a data set they are
    not: one thing may be given another colour in each episode."""

    def __init__(self, objects: Sequence[Object], by_colour: bool) -> None:
        named = [item for item in objects if item.noun]
        coloured = [item for item in named if COLOUR.fullmatch(without_number(item.name))]
        shared = Counter(item.noun for item in coloured)
        self.phrases = {"table": "the table"} if named else {}
        """For the objects that are not called by their names."""
        self.phrases |= {item.name: f"the {item.noun}" for item in named}
        self.phrases |= {
            item.name: f"the {without_number(item.name)} {item.noun}"
            for item in coloured
            if by_colour and shared[item.noun] > 1 and not COLOUR.match(str(item.noun))
        }
        self.is_plain = not named and all(item.name != SOMEWHERE for item in objects)

    def sentence(self, template: str, args: Mapping[str, str]) -> str:
        def called(slot: re.Match[str]) -> str:
            return (slot["lead"] or "") + self.phrases.get(args[slot["name"]], args[slot["name"]])

        return _SLOT.sub(called, without_unknown(template, args))


def without_unknown(template: str, args: Mapping[str, str]) -> str:
    """Without a place that is not known: "put {y} on {z}" becomes "put {y} down"."""

    def kept(slot: re.Match[str]) -> str:
        if args[slot["name"]] != SOMEWHERE or not slot["lead"]:
            return slot[0]
        return " down" if slot["lead"] == " on " and " down" not in template else ""

    return _SLOT.sub(kept, template)
