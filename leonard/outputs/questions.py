"""What was asked about a result beyond its events, for the text and JSON formats."""

from dataclasses import dataclass

from leonard import logic
from leonard.common.errors import InputError
from leonard.common.limits import MAX_MODELS_LISTED
from leonard.logic import Explanation
from leonard.outputs.reasons import appraisal_of, explanation_of
from leonard.result import Result
from leonard.values.events import Event
from leonard.values.models import Appraisal


@dataclass(frozen=True)
class Alternatives:
    """The equally preferred models of a frame, each as its shown atoms."""

    frame: int
    models: tuple[tuple[str, ...], ...]
    complete: bool


@dataclass(frozen=True)
class Questions:
    explain: bool = False
    why_not: tuple[str, ...] = ()
    models_of_frame: int | None = None

    def explanation(self, result: Result, event: Event) -> Explanation | None:
        if not self.explain:
            return None
        return explanation_of(event, result)

    def appraisal(self, result: Result, event: Event) -> Appraisal | None:
        return appraisal_of(event, result) if self.explain else None

    def near_misses(self, result: Result) -> dict[str, Explanation]:
        return {
            query: logic.why_not(result.lexicon, result.facts, query, result.models)
            for query in self.why_not
        }

    def alternatives(self, result: Result) -> Alternatives | None:
        frame = self.models_of_frame
        if frame is None:
            return None
        if result.reconstruction is None:
            raise InputError("facts have no models to list; give a movie or tracks", result.source)
        models = result.reconstruction.equally_preferred(frame, MAX_MODELS_LISTED + 1)
        return Alternatives(frame, models[:MAX_MODELS_LISTED], len(models) <= MAX_MODELS_LISTED)
