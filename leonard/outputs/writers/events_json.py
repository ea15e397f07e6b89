"""The format leonard-events/1."""

from dataclasses import asdict
from typing import Any

from leonard.common.json_values import plain, to_json
from leonard.outputs.questions import Questions
from leonard.result import Result
from leonard.values.events import seconds_of


def write_json(result: Result, questions: Questions) -> str:
    events = []
    for event in result.events:
        entry = event.to_json()
        entry["sentence"] = event.sentence
        entry["seconds"] = seconds_of(event, result.facts)
        if explanation := questions.explanation(result, event):
            entry["explanation"] = explanation.to_json()
        if appraisal := questions.appraisal(result, event):
            entry["why_this_model"] = asdict(appraisal)
        events.append(entry)
    document: dict[str, Any] = {
        "format": "leonard-events/1",
        "source": result.source,
        "fps": plain(result.facts.fps),
        "frames": result.facts.frames,
        "objects": [item.to_json() for item in result.facts.objects],
        "events": events,
        "warnings": result.warnings,
    }
    if episode := result.episode:
        document["episode"] = {
            "index": episode.index,
            "task": episode.task,
            "camera": episode.camera if episode.watched else None,
            "grippers": [str(gripper) for gripper in episode.grippers],
            **result.verdict._asdict(),
        }
    if near_misses := questions.near_misses(result):
        document["why_not"] = [
            {"query": query, **answer.to_json()} for query, answer in near_misses.items()
        ]
    if alternatives := questions.alternatives(result):
        document["equally_preferred"] = asdict(alternatives)
    return to_json(document) + "\n"
