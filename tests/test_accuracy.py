"""From pixels to verbs, on movies made for the purpose. Every label must be found, and no more.

The seed sets the colours, skin, light, noise, pace and the side from which the agent comes. It is
a movie's place in the list, so that none is chosen for being easy.
"""

from random import Random

import pytest

import leonard
from bench.footage.film import film
from bench.footage.scenarios import SCENARIOS
from bench.footage.script import Script
from bench.labels import as_labelled
from leonard.labels.scoring import score_clip
from leonard.logic import load_lexicon

SIZE = (320, 240)
WITH_EVENTS = ["move", "assemble", "disassemble", "drop", "push", "restack"]
WITHOUT_EVENTS = ["grasp", "pass_in_front", "carry_past"]
WITH_CONTAINERS = ["bowl", "out_of_bowl"]  # which colour alone does not know
SCENARIOS_ACTED = WITH_EVENTS + WITHOUT_EVENTS + WITH_CONTAINERS


@pytest.mark.parametrize(("seed", "scenario"), list(enumerate(SCENARIOS_ACTED)))
def test_the_events_are_those_that_were_acted(tmp_path, seed, scenario):
    movie = tmp_path / f"{scenario}.mp4"
    clip = film(movie, scenario, "plain", seed, SIZE)
    for features in ["learned", *["colour"] * (scenario not in WITH_CONTAINERS)]:
        result = leonard.recognize(movie, features=features)
        errors = score_clip(as_labelled(clip), result).errors
        assert not errors, "\n".join([features, *errors])
        # Silence is right only if the scene was seen.
        assert {item.agent for item in result.tracks.objects} == {True, False}


def test_the_movies_show_every_verb():
    def verbs(scenarios):
        scripts = {scenario: Script(Random(0), rough=False) for scenario in scenarios}
        for scenario, script in scripts.items():
            SCENARIOS[scenario](script)
        return {label["verb"] for script in scripts.values() for label in script.labels(30)}

    felt_only = {"miss_grasp"}  # by a gripper's signals
    assert verbs(WITH_EVENTS + WITH_CONTAINERS) == set(load_lexicon("default").verbs) - felt_only
    assert verbs(WITHOUT_EVENTS) == set()
