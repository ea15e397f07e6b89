"""The part of a labels file that concerns one verb."""

from dataclasses import replace
from pathlib import Path

from leonard.common.errors import InputError
from leonard.common.fields import suggestion
from leonard.labels.clips import Clip, read_labels

__all__ = ["Clip", "read_clips"]


def read_clips(path: Path, verb: str) -> list[Clip]:
    """The inputs in which a verb was looked for, each with the labels of that verb."""
    clips, verbs = [], set()
    for clip in read_labels(path):
        verbs |= {label.verb for label in clip.labels}
        labels = tuple(label for label in clip.labels if label.verb == verb)
        if labels or clip.verbs is None or verb in clip.verbs:
            clips.append(replace(clip, labels=labels))
    labels = tuple(label for clip in clips for label in clip.labels)
    if all(label.optional for label in labels):
        others = sorted(verbs - {verb})
        hint = (
            suggestion(verb, others) or f"; the verbs labelled are: {', '.join(others) or 'none'}"
        )
        raise InputError(f"there is no example of {verb!r}{hint}", path)
    for label in labels:
        if len(label.args) != len(labels[0].args):
            first = f"{len(labels[0].args)} at {labels[0].place.place}"
            raise label.place.error(f"{verb} has {len(label.args)} arguments here, but {first}")
    return clips
