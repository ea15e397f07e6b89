"""Find the preferred models: clingo proposes an optimum, and the linear program tries it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count

from leonard.common.errors import TheoryError
from leonard.common.limits import MAX_CONFLICTS, MAX_ROUNDS
from leonard.reconstruction.measure.gripper import is_of_a_grip
from leonard.reconstruction.solve.clashes import clashing_constraints
from leonard.reconstruction.solve.scenes import Assertions, Scene
from leonard.reconstruction.solve.solver import Answer, optima, solve
from leonard.reconstruction.solve.theory import Theory
from leonard.reconstruction.terms import Fact, Terms

_PART_SCENES = 60
"""A longer shot is solved in parts of about this many scenes, to keep the time linear."""

_CUED_PART_SCENES = 20
"""The same where things have cues, as an event that is explained is solved again."""

_LAST_ROUNDS = 10
"""Rounds of one more try past the budget, with contacts assumed."""

_MOST_SPLITS = 4
"""Times that scenes are cut at a change of stability and solved again. Noise has no end."""


@dataclass(eq=False)
class Part:
    """Scenes that follow one another, and are optimised together."""

    theory: Theory
    terms: Terms
    scenes: list[Scene]
    earlier: Sequence[Fact] = ()
    """What was chosen for the scene before the first."""
    answer: Answer = field(init=False)
    best: bool = True
    """False if the budget ran out, so that the models are stable but perhaps not the best."""

    def solve(self) -> None:
        for splits in count():
            self._solve_until_stable()
            if splits == _MOST_SPLITS or not self.best:
                return
            pieces = [piece for one in self.scenes for piece in one.split(self.assertions(one))]
            if len(pieces) == len(self.scenes):
                return
            self.scenes = pieces

    def results(self, scene: Scene, answer: Answer | None = None) -> list[Fact]:
        """The shown atoms of a scene whose other arguments are all objects."""
        names = self.terms.names
        return [
            (atom.predicate, tuple(names[arg] for arg in atom.args))
            for atom in (answer or self.answer).atoms.get(scene.number, ())
            if all(arg in names for arg in atom.args)
        ]

    def assertions(self, scene: Scene, answer: Answer | None = None) -> Assertions:
        return scene.assertions(self.results(scene, answer))

    def given(self, scene: Scene) -> list[str]:
        """The facts about one scene."""
        atom, number = self.terms.atom, scene.number
        stop = scene.shot.start + scene.stop
        facts = [atom("frames", number, number, stop)]
        if scene is self.scenes[0]:
            facts += [atom("earlier", result, number) for result in self.earlier]
        if scene is not self.scenes[-1]:
            facts.append(atom("next", number, stop))
        measures = (fact for fact in scene.measures if fact[0] in self.theory.words)
        facts += [self.terms.fact(fact, number) for fact in (*scene.facts, *measures)]
        for order, blockers in enumerate(scene.escapes):
            escape: Fact = "way", (number, order)
            facts.append(atom("escape", escape, number))
            facts += [atom("blocks", blocker, escape) for blocker in blockers]
        return [fact + "." for fact in facts]

    def facts(self) -> str:
        objects = self.scenes[0].shot.objects
        agents = [self.terms.atom("agent", name) + "." for name in objects if objects[name].agent]
        return "\n\n".join("\n".join(facts) for facts in [agents, *map(self.given, self.scenes)])

    def equally_preferred(self, scene: Scene, limit: int) -> list[tuple[str, ...]]:
        """The shown atoms of a scene in each optimum that is stable throughout."""
        for _ in range(MAX_ROUNDS if self.best else 0):
            found = []
            for answer in optima(self.theory, self.facts(), scene.number):
                if self._refute(answer):
                    break
                found.append(tuple(atom.text for atom in answer.atoms.get(scene.number, ())))
                if len(found) >= limit:
                    return sorted(found)
            else:
                return sorted(found)
        return [tuple(atom.text for atom in self.answer.atoms.get(scene.number, ()))]

    def _solve_until_stable(self) -> None:
        if self._search(MAX_ROUNDS):
            return
        # The budget is spent. Most of the work is in choosing which contacts bear a load.
        self.best = False
        crowded = [scene.assume_contacts() for scene in self.scenes]
        if any(crowded) and self._search(_LAST_ROUNDS):
            return
        while self._refute(self.answer, give_up=True):
            self._propose(0)

    def _search(self, rounds: int) -> bool:
        """Whether a stable optimum is found within the budget."""
        conflicts = MAX_CONFLICTS
        for _ in range(rounds):
            self._propose(conflicts)
            conflicts -= self.answer.conflicts
            if self.answer.optimal and not self._refute(self.answer):
                return True
            if not self.answer.optimal or conflicts <= 0:
                break
        self._propose(0)  # so that the answer agrees with all that has been learnt
        return False

    def _propose(self, conflicts: int) -> None:
        answer = solve(self.theory, self.facts(), conflicts)
        if answer is None:
            raise self._no_model()
        self.answer = answer

    def _refute(self, answer: Answer, give_up: bool = False) -> bool:
        return sum(one.refute(self.assertions(one, answer), give_up) for one in self.scenes) > 0

    def _no_model(self) -> TheoryError:
        """Name the scenes that have no model even alone or, failing that, the shortest run."""

        def facts_of(scenes: list[Scene]) -> str:
            earlier = self.earlier if scenes[0] is self.scenes[0] else ()
            return Part(self.theory, self.terms, scenes, earlier).facts()

        def has_model(scenes: list[Scene]) -> bool:
            return solve(self.theory, facts_of(scenes)) is not None

        guilty = [scene for scene in self.scenes if not has_model([scene])]
        examined = guilty[:1]
        if not guilty:
            guilty = examined = list(self.scenes)
            while len(guilty) > 2 and not has_model(guilty[:-1]):
                guilty.pop()
            while len(guilty) > 2 and not has_model(guilty[1:]):
                guilty.pop(0)
        cause = f"the rules leave no model for {describe_frames(guilty)}"
        first, last = examined[0].number, examined[-1].number
        scenes = f"scene {first}" if first == last else f"scenes {first} to {last}"
        clash = clashing_constraints(self.theory, facts_of(examined))
        if not clash:
            return TheoryError(
                f"{cause}. No constraint is to blame in {scenes}: look for a rule that denies "
                "its own head, as `p :- not p.` does, or for an atom that holds with its negation"
            )
        verdict = "these constraints clash" if clash[1:] else "this constraint cannot be met"
        listed = "".join(f"\n    {one.file}:{one.line}: {one.text}" for one in reversed(clash))
        return TheoryError(f"{cause}. In {scenes}, {verdict}:{listed}", *clash[-1][:2])


def solve_shot(theory: Theory, terms: Terms, scenes: list[Scene]) -> Iterator[Part]:
    earlier: list[Fact] = []
    while scenes:
        length = _first_part_length(scenes)
        part = Part(theory, terms, scenes[:length], earlier)
        part.solve()
        yield part
        scenes, earlier = scenes[length:], part.results(part.scenes[-1])


def _first_part_length(scenes: list[Scene]) -> int:
    """A part ends where the fewest things may be in the middle of a trip."""

    def unsettled(place: int) -> int:
        return _unsettled(scenes[place - 1], scenes[place])

    stop = min(4 * _PART_SCENES, len(scenes))
    if scenes[0].shot.cues:
        early = range(_CUED_PART_SCENES, min(stop, len(scenes) - _CUED_PART_SCENES // 2))
        if calm := next((place for place in early if not unsettled(place)), None):
            return calm
    if len(scenes) <= 2 * _PART_SCENES:
        return len(scenes)
    return min(range(_PART_SCENES, stop), key=unsettled)


def _unsettled(*scenes: Scene) -> int:
    paths = sum(path.unsettled[one.start] for one in scenes for path in one.shot.paths)
    return paths + sum(is_of_a_grip(fact) for one in scenes for fact in one.facts)


def describe_frames(scenes: Sequence[Scene]) -> str:
    stretches: list[list[int]] = []
    for scene in scenes:
        last = scene.shot.start + scene.stop - 1
        if stretches and stretches[-1][1] + 1 == scene.number:
            stretches[-1][1] = last
        else:
            stretches.append([scene.number, last])
    words = [str(first) if first == last else f"{first}-{last}" for first, last in stretches]
    noun = "frame" if len(stretches) == 1 and words[0].isdigit() else "frames"
    return f"{noun} {', '.join(words[:8])}{' and more' if len(words) > 8 else ''}"
