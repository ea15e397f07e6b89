"""Each object's noun, from all that may give one."""

from collections.abc import Mapping
from dataclasses import replace

from leonard.inputs.lerobot.episode import Episode
from leonard.inputs.options import InputOptions
from leonard.values.facts import Facts, Object
from leonard.values.wording import without_number
from leonard_vision.tracks import Tracks


def with_chosen_nouns(
    facts: Facts, observed: Tracks | Facts, episode: Episode | None, options: InputOptions
) -> Facts:
    """The settings come first; then the user's words, the task, and the built-in nouns."""
    nouns = {item.name: item.noun for item in observed.objects if item.noun}
    if episode and episode.plan.moves and isinstance(observed, Tracks):
        from leonard.inputs.lerobot.roles import task_nouns

        given = task_nouns(facts, observed, episode, options)
        nouns = given | nouns if options.words else nouns | given
    renamed = dict(options.settings.nouns)
    if not nouns and not renamed:
        return facts
    objects = (
        replace(item, noun=_noun(item, nouns.get(item.name), renamed)) for item in facts.objects
    )
    return replace(facts, objects=tuple(objects))


def _noun(item: Object, found: str | None, renamed: Mapping[str, str]) -> str | None:
    """The settings know a thing by its noun, by the last word of that, or by its name."""
    keys = (found, found.split()[-1]) if found else ()
    known = (key for key in (*keys, item.name, without_number(item.name)) if key in renamed)
    return next((renamed[key] for key in known), found)
