"""How an input ended, from its events and from what its task asks for."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from leonard.inputs.lerobot.episode import Episode
from leonard.inputs.lerobot.signals.robot import Routine
from leonard.values.confidence import is_doubtful
from leonard.values.events import Event
from leonard.values.facts import Facts
from leonard_vision.tracks import Tracks

Outcome = Literal["dropped", "incomplete", "retried", "unseen", "done"]

FAILURES = ("dropped", "incomplete")
SURELY_CARRIED = 0.9  # the cue in the last frame, for a thing to count as seen in the hand
BY_ABSENCE = 0.8  # the confidence of a verdict that rests on what the signals do not show
HAS_GRIPPER = "has_gripper", ()
"""The fact that a robot's signals were weighed, so that a carry would not go unnoticed."""


class Verdict(NamedTuple):
    outcome: Outcome
    confidence: float
    """That of the least sure event that it rests on; 0 if it is `unseen`."""
    reason: str


def _unseen(reason: str) -> Verdict:
    return Verdict("unseen", 0.0, reason)


def ends_in_hand(event: Event, facts: Facts, tracks: Tracks | None) -> bool:
    """Whether its thing is known to be held from then to the end, with no landing missed."""
    held = facts.occurrences.get(("attached", event.args[:2]), np.empty((0, 2)))
    if not ((held[:, 0] <= event.core[1]) & (held[:, 1] >= facts.frames)).any():
        return False
    return HAS_GRIPPER in facts.occurrences or all(
        np.ravel(track.evidence.get("carried", 1))[-1] >= SURELY_CARRIED
        for track in (tracks.objects if tracks else ())
        if track.name == event.args[1]
    )


@dataclass(frozen=True)
class Judge:
    """A failure needs evidence. What a camera did not see may have happened all the same."""

    events: Sequence[Event]
    facts: Facts
    tracks: Tracks | None
    episode: Episode | None
    checked: bool
    """Whether a person vouches that nothing else happens."""

    def verdict(self, withheld: Sequence[Event]) -> Verdict:
        if withheld:
            return _unseen(f"{self._said(withheld[0])}, under the least confidence asked for")
        if drops := self._of("drop"):
            drop = max(drops, key=lambda event: event.confidence)
            if is_doubtful(drop) and not self._complete:
                return _unseen(f"it is doubtful whether {self._said(drop)}")
            return Verdict("dropped", drop.confidence, self._said(drop))
        carries = self._of("pick_up", "put_down")
        if not carries:
            return self._without_a_carry()
        confidence = min(event.confidence for event in carries)
        if shortfall := self._shortfall(carries):
            reason, is_sure = shortfall
            if not is_sure:
                return _unseen(reason)
            return Verdict("incomplete", min(confidence, BY_ABSENCE), reason)
        last = carries[-1]
        begun = max(event.core[0] for event in self._of("pick_up") or carries)
        if misses := [miss for miss in self._of("miss_grasp") if miss.core[0] < begun]:
            reason = f"{self._said(misses[0])}; then {self._said(last)}"
            return Verdict("retried", min(confidence, misses[0].confidence), reason)
        return Verdict("done", confidence, self._said(last))

    @property
    def _complete(self) -> bool:
        """Whether a carry would have been noticed, had there been one."""
        return self.checked or HAS_GRIPPER in self.facts.occurrences

    @property
    def _is_from_vision(self) -> bool:
        return any(
            "carried" in one.evidence for one in (self.tracks.objects if self.tracks else ())
        )

    def _of(self, *verbs: str) -> list[Event]:
        return [event for event in self.events if event.verb in verbs]

    def _said(self, event: Event) -> str:
        fuller = (one for one in self._of("put_into", "take_out") if one.core == event.core)
        event = next((one for one in fuller if one.args == event.args), event)
        return f"{event.sentence} at {self.facts.seconds(event.core[0]):.1f} s"

    @property
    def _asked_carries(self) -> int:
        plan = self.episode.plan if self.episode else None
        return len(plan.moves) if plan and not plan.only_slides else 0

    @property
    def _routines(self) -> list[Routine]:
        return [
            one.routine for one in (self.episode.grippers if self.episode else ()) if one.routine
        ]

    @property
    def _usual_carries(self) -> int:
        return sum(routine.grasps or routine.ends_closed for routine in self._routines)

    def _without_a_carry(self) -> Verdict:
        if misses := self._of("miss_grasp"):
            reason = f"{self._said(misses[-1])}, and nothing was picked up"
            return Verdict("incomplete", misses[-1].confidence, reason)
        # A lexicon of other verbs may have no word for a carry that the theory found.
        held = any(predicate == "attached" for predicate, _ in self.facts.occurrences)
        felt_none = self._complete and self._usual_carries and not held
        if self._asked_carries and (self.checked or felt_none):
            return Verdict("incomplete", BY_ABSENCE, "nothing was picked up")
        if (pushes := self._of("push")) and not self._asked_carries:
            return Verdict("done", pushes[-1].confidence, self._said(pushes[-1]))
        return _unseen("no pick-up or put-down was found")

    def _shortfall(self, carries: Sequence[Event]) -> tuple[str, bool] | None:
        """What is left undone, and whether that is known or may only have been missed."""
        latest = {event.args[1:2]: event for event in carries}
        for event in (event for event in latest.values() if event.verb == "pick_up"):
            if not (self.checked or ends_in_hand(event, self.facts, self.tracks)):
                return f"{self._said(event)}, and it was not seen to be put down", False
            if self._should_put_down():
                # Vision may miss a landing altogether, and then the thing stays in the hand.
                is_sure = self._complete or not self._is_from_vision
                return f"{self._said(event)}, and it is still held at the end", is_sure
        picks = len(self._of("pick_up"))
        if 0 < picks < self._asked_carries:
            cause = f"{picks} of the task's {self._asked_carries} things were picked up"
            # The task may have been misread, so the other episodes must bear it out.
            return cause, self.checked or (self._complete and picks < self._usual_carries)
        delivery, last = self.episode and self.episode.plan.delivery, carries[-1]
        if delivery and last.verb == "put_down" and last.args[2:] == ("table",):
            return f"{self._said(last)}, and the task names the {delivery.target}", self._complete
        return None

    def _should_put_down(self) -> bool:
        if self.episode and self.episode.plan.moves:
            return any(move.puts_down for move in self.episode.plan.moves)
        return not any(one.ends_closed and not one.grasps for one in self._routines)
