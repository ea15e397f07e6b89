"""What our tracks and facts documents have in common."""

from collections.abc import Iterable
from itertools import pairwise

from leonard.common.fields import Field
from leonard.common.warning_log import warn
from leonard.values.agent_labels import is_agent_label

DEFAULT_FPS = 30.0


def read_fps(document: Field) -> float:
    fps = document.get("fps")
    return fps.frame_rate() if fps else DEFAULT_FPS


def read_times(document: Field, frames: int) -> tuple[float, ...] | None:
    field = document.get("times")
    if field is None:
        return None
    if len(field.sequence()) != frames:
        raise field.error(f"{len(field.value)} times are given for {frames} frames")
    times = tuple(item.number() for item in field.items())
    for frame, (earlier, later) in enumerate(pairwise(times), 1):
        if later < earlier:
            raise field.item(frame).error(f"time goes back, from {earlier:g} s to {later:g} s")
    return times or None


def repeat_warnings(document: Field) -> None:
    """What an earlier stage warned of is still true of its output."""
    warn(*(item.text() for item in document.items_of("warnings")))


def read_objects(items: Iterable[Field]) -> dict[str, bool]:
    """Each object's name, and whether it is an agent."""
    objects: dict[str, bool] = {}
    for item in items:
        name = item["name"].name()
        if name in objects:
            raise item.error(f"two objects are named {name!r}")
        agent = item.get("agent")
        objects[name] = agent.flag() if agent else is_agent_label(name)
    return objects


def read_noun(item: Field) -> str | None:
    """Other tools may have used the key for something else, which was once passed over."""
    noun = item.mapping().get("noun")
    return " ".join(noun.split()) or None if isinstance(noun, str) else None
