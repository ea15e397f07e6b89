"""Which labels mean an agent, when the user does not say."""

import re

AGENT_LABELS = frozenset(
    {"agent", "arm", "claw", "effector", "finger", "glove", "gripper", "hand", "human"}
    | {"manipulator", "person", "robot"}
)
_SIDES = frozenset({"left", "right", "l", "r"})


def is_agent_label(label: str) -> bool:
    """Judged by the last word: `robot_arm` and `Hand left 2` are agents, `hand towel` is not."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label)
    words = [word for word in re.findall(r"[^\W\d_]+", spaced.lower()) if word not in _SIDES]
    return bool(words) and words[-1].removesuffix("s") in AGENT_LABELS
