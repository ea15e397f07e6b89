"""A message about a limit says which limit, its value, and what to do."""

import pytest

from tests.inputs.reading import refusal
from tests.inputs.scene import save

FACTS = {"format": "leonard-facts/1", "facts": []}


@pytest.mark.parametrize(
    ("content", "ending"),
    [
        ("1,1,1,1,5,5\n9000000,1,1,1,5,5", "5,000,000 (MAX_FRAMES); count frames from the clip's"),
        ("1,1,1,1,90000,5", "16,384 (MAX_FRAME_SIDE); scale the frame down"),
        (FACTS | {"objects": [{"name": "a" * 1001}]}, "1,000 (MAX_NAME_LENGTH); shorten the name"),
        (FACTS | {"fps": 1e10}, "1,000,000,000 (MAX_FPS); count frames in a longer unit"),
        ("predicate,start,end\na,0,1e18", "1,000,000,000,000,000 (MAX_TIME); count from the"),
    ],
    ids=range(5),
)
def test_name_value_and_advice(content, ending, tmp_path):
    assert f"beyond the limit of {ending}" in refusal(save(tmp_path / "a", content))
