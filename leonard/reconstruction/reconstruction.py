"""From tracks to models and primitive occurrences."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from os import PathLike

from leonard.common.errors import InputError
from leonard.physics.stability import DEFAULT_FRICTION, Mechanics
from leonard.reconstruction.measure.gripper import Grips
from leonard.reconstruction.measure.observations import observe
from leonard.reconstruction.measure.outlines import TABLE
from leonard.reconstruction.solve.appraisal import Appraiser
from leonard.reconstruction.solve.backing import backed
from leonard.reconstruction.solve.primitives import DERIVED, Occurrences, describe
from leonard.reconstruction.solve.scenes import cut_into_scenes
from leonard.reconstruction.solve.search import Part, describe_frames, solve_shot
from leonard.reconstruction.solve.theory import Theory, read_theory
from leonard.reconstruction.solve.typos import dropped_atoms, misspellings
from leonard.reconstruction.terms import Terms
from leonard.values.events import Event
from leonard.values.facts import Facts, Object
from leonard.values.models import Appraisal, Model
from leonard_vision.tracks import Tracks


@dataclass(frozen=True, eq=False)
class Reconstruction:
    facts: Facts
    models: tuple[Model, ...]
    warnings: tuple[str, ...]
    _theory: Theory = field(repr=False)
    _parts: tuple[Part, ...] = field(repr=False)

    def asp_files(self) -> dict[str, str]:
        """By file name: a program and facts that plain clingo solves, and the models chosen."""
        models = [
            f"Frames {model.start}-{model.stop - 1}:\n{' '.join(model.chosen)}\n"
            for model in self.models
        ]
        return {
            "theory.lp": self._theory.text,
            "facts.lp": "\n\n".join(part.facts() for part in self._parts) + "\n",
            "models.txt": "\n".join(models),
        }

    def appraise(self, event: Event, *, runner_up: bool = True) -> Appraisal:
        """How sure an event is, and why its model was preferred. The runner-up takes a search."""
        return backed(self.appraiser.appraise(event, runner_up), event, self._parts)

    @cached_property
    def appraiser(self) -> Appraiser:
        return Appraiser(self._parts, self.facts)

    def hides(self, primitive: str, arity: int) -> bool:
        """Whether the theory has such a predicate, which never holds for want of a `#show`."""
        return primitive not in DERIVED and self._theory.hides(primitive, arity + 1)

    def equally_preferred(self, frame: int, limit: int = 100) -> tuple[tuple[str, ...], ...]:
        """The shown atoms of each stable model of a frame that is as good as the chosen one."""
        for part in self._parts:
            for scene in part.scenes:
                if scene.start <= frame - scene.shot.start < scene.stop:
                    return tuple(part.equally_preferred(scene, limit))
        raise InputError(f"there is no frame {frame}: the last is {self.facts.frames - 1}")


def load_theory(
    name_or_folder: str | PathLike[str] = "default", rules: Sequence[str | PathLike[str]] = ()
) -> Theory:
    """Read and check `default`, `paper` or a folder of .lp files, with any further rules."""
    theory = read_theory(name_or_folder, rules)
    return replace(theory, warnings=misspellings(theory))


def reconstruct(tracks: Tracks, theory: Theory, friction: float | None = None) -> Reconstruction:
    """Choose what is grounded, joined and on one layer in each frame, and derive the primitives."""
    friction = DEFAULT_FRICTION if friction is None else friction
    if not (math.isfinite(friction) and friction >= 0):
        raise InputError(f"friction must be a number from 0 up, not {friction}")
    grips = Grips(tracks)
    terms = Terms([TABLE, *(track.name for track in tracks.objects), *grips.names], theory.code)
    occurrences = Occurrences(tracks.fps, tracks.frames)
    parts: list[Part] = []
    models: list[Model] = []
    # A theory that does not ask for estimated cues has its own rules for reading paths.
    for shot in observe(tracks, estimating=("estimated", 2) in theory.declared):
        mechanics = Mechanics(shot.tolerance, friction, shot.side_on)
        shot.facts.update(grips.facts(shot.start, shot.frames))
        scenes = cut_into_scenes(shot, theory.words, mechanics)
        solved = list(solve_shot(theory, terms, scenes))
        described = [describe(part, scene) for part in solved for scene in part.scenes]
        occurrences.add_shot(described)
        parts += solved
        models += [model for model, _ in described]

    collected = occurrences.collected()
    named = {track.name: Object(track.name, track.agent) for track in tracks.objects}
    for name in (*grips.names, TABLE):
        if any(name in args for _, args in collected):
            named.setdefault(name, Object(name))
    facts = Facts(tracks.fps, tracks.frames, tuple(named.values()), collected, tracks.times)
    warnings = (*theory.warnings, *dropped_atoms(theory, parts), *_warnings(parts))
    return Reconstruction(facts, tuple(models), warnings, theory, tuple(parts))


def _warnings(parts: list[Part]) -> tuple[str, ...]:
    unsure = [scene for part in parts if not part.best for scene in part.scenes]
    if not unsure:
        return ()
    return (
        f"the search used up its budget in {describe_frames(unsure)}: "
        "the models there are stable, but may not be the best",
    )
