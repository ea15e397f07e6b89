"""What a run found, stage by stage."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from leonard.values.wording import Wording

if TYPE_CHECKING:
    from leonard.inputs.lerobot.episode import Episode
    from leonard.logic import Lexicon
    from leonard.reconstruction import Reconstruction
    from leonard.result.outcomes import Verdict
    from leonard.values.events import Event
    from leonard.values.facts import Facts
    from leonard.values.models import Model
    from leonard_vision.tracks import Tracks


@dataclass(frozen=True, eq=False)
class Result:
    """The events of one input, and what they were inferred from."""

    source: str
    """The input's path, as it was given; or `<frames>`, `<tracks>` or `<facts>`."""
    facts: Facts = field(repr=False)
    events: tuple[Event, ...]
    lexicon: Lexicon = field(repr=False)
    tracks: Tracks | None = field(default=None, repr=False)
    """None if the input was facts."""
    models: tuple[Model, ...] = field(default=(), repr=False)
    reconstruction: Reconstruction | None = field(default=None, repr=False)
    movie: Path | None = None
    """The input if it is a movie or a folder of frames, or else the movie named beside it."""
    warnings: tuple[str, ...] = ()
    episode: Episode | None = field(default=None, repr=False)
    """Which part of a data set the input is. Its pictures are found from this, not `movie`."""
    corrected: bool = False
    """Whether corrections have been applied to the events."""
    checked: bool = False
    """Whether a person has been over all of the input."""
    withheld: tuple[Event, ...] = field(default=(), repr=False)
    """The events that were under the least confidence asked for."""

    @property
    def verdict(self) -> Verdict:
        """How the input ended: its `outcome`, with a `confidence` and a `reason`."""
        from leonard.result.outcomes import Judge

        judge = Judge(self.events, self.facts, self.tracks, self.episode, self.checked)
        return judge.verdict(self.withheld)

    @cached_property
    def wording(self) -> Wording:
        """What sentences call the objects."""
        return Wording(self.facts.objects, by_colour=self.episode is None)

    def to_dataframe(self) -> Any:
        """A pandas data frame with a row for each event."""
        from leonard.result.data_frame import events_data_frame

        return events_data_frame(self.source, self.events, self.facts, self.lexicon)

    def _repr_html_(self) -> str:
        from leonard.result.notebook import result_html

        return result_html(self.source, self.events, self.facts, self.lexicon, self.warnings)
