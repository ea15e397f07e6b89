"""How each input ended, as a table; and the episodes to delete, in lerobot's words."""

import csv
import io
from collections.abc import Iterator, Mapping

from leonard.outputs.writers.events_csv import as_text, csv_line
from leonard.result import Result
from leonard.result.outcomes import FAILURES

_COLUMNS = ("source", "episode", "outcome", "confidence", "reason")


def write_outcome(result: Result) -> str:
    outcome, confidence, reason = result.verdict
    episode = result.episode.index if result.episode else ""
    row = as_text(result.source), episode, outcome, round(confidence, 3), as_text(reason)
    return csv_line(_COLUMNS) + csv_line(row)


def outcome_in(document: str) -> str:
    return next(csv.DictReader(io.StringIO(document, newline="")))["outcome"]


def deletions(outcomes: Mapping[int, str]) -> Iterator[str]:
    """From the outcome of each episode of a data set. What could not be seen is no failure."""
    listed: list[int] = []
    for kinds in (FAILURES, (*FAILURES, "retried")):
        found = sorted(index for index, outcome in outcomes.items() if outcome in kinds)
        if found != listed:
            listed = found
            yield (
                f"to delete the {', '.join(kinds[:-1])} and {kinds[-1]} episodes: "
                "lerobot-edit-dataset --repo_id ID --operation.type delete_episodes "
                f'--operation.episode_indices "{found}"'
            )
