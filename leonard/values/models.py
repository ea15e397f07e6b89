"""The account of what holds what up, as plain values that load without clingo."""

from dataclasses import dataclass

COST_OF_LOG_ODDS = 10_000
"""What one unit of log odds costs in asp/cues.lp."""


@dataclass(frozen=True)
class Joint:
    first: str
    second: str
    rigid: bool
    """False for a revolute joint."""
    point: tuple[float, float] | None = None
    """Where a revolute joint turns, in pixels."""


@dataclass(frozen=True)
class Support:
    supporter: str
    supported: str
    would_fall: tuple[str, ...]
    """What moves down when the supporter is taken away."""


@dataclass(frozen=True)
class Model:
    """The preferred interpretation of everything in view in frames [start, stop)."""

    start: int
    stop: int
    grounded: tuple[str, ...]
    joints: tuple[Joint, ...]
    layers: tuple[tuple[str, ...], ...]
    """The classes of the same-layer relation."""
    supports: tuple[Support, ...]
    given: tuple[str, ...]
    """The ASP facts about these frames that clingo was given."""
    chosen: tuple[str, ...]
    """The shown atoms of the answer set."""


@dataclass(frozen=True)
class Appraisal:
    """Why the model in which an event occurs was preferred, and by how much."""

    confidence: float
    evidence: tuple[str, ...] = ()
    """A sentence for each thing that was seen and speaks for it."""
    runner_up: str | None = None
    """A sentence for what happens instead in the best model without the event."""
    extra_cost: int | None = None
    """How much more that model costs."""
