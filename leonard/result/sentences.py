"""A verb's sentence, with nouns for the objects that have them."""

from collections.abc import Sequence

from leonard.logic.definitions import Definition
from leonard.values.wording import Wording


def sentence_of(verb: Definition, args: Sequence[str], wording: Wording) -> str:
    if verb.template is None or wording.is_plain:
        return verb.sentence(args)
    return wording.sentence(verb.template, dict(zip(verb.parameters, args, strict=True)))
