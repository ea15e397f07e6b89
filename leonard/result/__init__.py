"""What a run found, stage by stage."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from leonard.inputs.lerobot.episode import Episode
    from leonard.logic import Lexicon
    from leonard.reconstruction import Reconstruction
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

    def to_dataframe(self) -> Any:
        """A pandas data frame with a row for each event."""
        from leonard.result.data_frame import events_data_frame

        return events_data_frame(self.source, self.events, self.facts, self.lexicon)

    def _repr_html_(self) -> str:
        from leonard.result.notebook import result_html

        return result_html(self.source, self.events, self.facts, self.lexicon, self.warnings)
