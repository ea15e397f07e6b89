"""Short ways to read a file as the pipeline's first stage does."""

import numpy as np
import pytest
import shapely

from leonard import LeonardError
from leonard.common.warning_log import warning_log
from leonard.inputs.options import input_options
from leonard.inputs.sources import read_input


def read_with_warnings(path, settings=None, agents=(), movie=None, fps=None):
    with warning_log() as warnings:
        return read_input(path, input_options(settings, agents, movie, fps))[0], warnings


def read(path, **guidance):
    content, warnings = read_with_warnings(path, **guidance)
    assert warnings == []
    return content


def refusal(path, **guidance):
    """The message, without the test's own folder."""
    with pytest.raises(LeonardError) as caught:
        read_with_warnings(path, **guidance)
    return str(caught.value).replace(f"{path.parent}/", "")


def listing(facts):
    return {atom: stretches.tolist() for atom, stretches in facts.occurrences.items()}


def bounds(polygon):
    """Left, top, right and bottom."""
    if polygon is None:
        return None
    return np.round([*polygon.min(axis=0), *polygon.max(axis=0)], 6).tolist()


def area(polygon):
    return shapely.Polygon(polygon).area


def roles(content):
    return {item.name: item.agent for item in content.objects}
