"""Each parser, fed damaged files, gives a result or one of our own errors."""

import json
import re
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from leonard import LeonardError
from leonard.common.warning_log import warning_log
from leonard.inputs.readers.settings import Settings, load_settings
from leonard.outputs.writers.facts_json import write_facts
from leonard.values.facts import Facts
from leonard.values.tracks_json import write_tracks
from tests.inputs import scene
from tests.inputs.reading import read_with_warnings

SAMPLES = Path(__file__).parent / "samples"
RUNS = {"size": [3, 3], "counts": scene.packed([1, 2, 1, 2, 3])}
CATEGORIES = [{"id": 1, "name": "hand"}]
TRIANGLE = [[0, 0], [4, 0], [0, 4]]
DOCUMENTS = {
    "tracks": json.loads((SAMPLES / "tracks-1.json").read_text()),
    "facts": json.loads((SAMPLES / "facts-1.json").read_text()),
    "coco": {
        "images": [
            {"id": n, "file_name": f"{n}.jpg", "frame_id": n, "width": 3, "height": 3}
            for n in (1, 2)
        ],
        "categories": CATEGORIES,
        "annotations": [
            {"image_id": 1, "category_id": 1, "track_id": 1, "segmentation": RUNS},
            {"image_id": 2, "attributes": {"track_id": 1}, "segmentation": [[0, 0, 2, 0, 0, 2]]},
            {"image_id": 2, "category_id": 1, "instance_id": 2, "bbox": [0, 0, 2, 2]},
        ],
    },
    "youtube-vis": {
        "videos": [{"id": 1, "width": 3, "height": 3, "length": 2, "fps": 6}],
        "categories": CATEGORIES,
        "annotations": [
            {
                "id": 1,
                "video_id": 1,
                "category_id": 1,
                "segmentations": [RUNS, None],
                "bboxes": [None, [0, 0, 1, 1]],
            }
        ],
    },
    "label studio": [
        {
            "data": {"video": "a.mp4"},
            "annotations": [
                {
                    "result": [
                        {
                            "value": {
                                "framesCount": 3,
                                "duration": 0.1,
                                "labels": ["a"],
                                "sequence": [
                                    scene.label_studio_key(1, 0, 0, 4, 4, enabled=True, time=0.1),
                                    scene.label_studio_key(3, 2, 0, 4, 4, rotation=9),
                                ],
                            }
                        }
                    ]
                }
            ],
        }
    ],
    "labelme": scene.labelme_document(
        [
            {"label": "a", "points": TRIANGLE, "group_id": 1},
            {"label": "b", "points": TRIANGLE[1:], "shape_type": "circle"},
            {"label": "c", "points": TRIANGLE[1:], "shape_type": "rectangle"},
        ]
    ),
}
TEXTS = {name: json.dumps(document) for name, document in DOCUMENTS.items()} | {
    "csv": (SAMPLES / "facts-1.csv").read_text(),
    "settings": (SAMPLES / "settings-1.toml").read_text(),
    "mot": "1,1,10,10,5.5,5,1,1,1\n2,1,11,10,5.5,5,1,1,1\n2,2,1,1,2,2,0,1,1\n",
    "boxes": "frame,id,cx,cy,w,h,score,class\n1,1,9,9,4,4,0.5,cup\n3,1,8,9,4,4,0.9,cup\n",
    "cvat": scene.cvat_document(
        '<track id="0" label="a"><box frame="0" xtl="0" ytl="0" xbr="4" ybr="4" rotation="9"/>'
        '<box frame="2" outside="1" xtl="1" ytl="0" xbr="5" ybr="4"/></track>'
        '<track id="1" label="b"><polygon frame="0" points="0,0;4,0;0,4"/>'
        '<ellipse frame="2" cx="5" cy="5" rx="2" ry="1"/>'
        '<mask frame="3" rle="1, 3" left="0" top="0" width="2" height="2"/></track>',
        size=5,
    ),
}
ODD_VALUES = [
    None,
    True,
    -1,
    0,
    0.5,
    1e299,
    10**400,
    float("nan"),
    "",
    "x",
    "\ud800",
    [],
    [[]],
    {},
    [None],
]
ODD_WORDS = [
    b"",
    b"-1",
    b"0",
    b"1e299",
    b"9" * 5000,
    b"nan",
    b'"',
    b",",
    b";",
    b"\n",
    b"\0",
    b"\xff",
    b"<",
    "²".encode(),
]
seeded = settings(
    derandomize=True,
    max_examples=40,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
pytestmark = pytest.mark.filterwarnings("error")


def use(path, kind=None):
    """What is read must be fit to write again."""
    if kind == "settings":
        with warning_log():
            assert isinstance(load_settings(path), Settings)
        return
    movie = path.with_name("a.mp4")
    content, _ = read_with_warnings(path, movie=movie if movie.exists() else None)
    written = write_facts(content) if isinstance(content, Facts) else write_tracks(content)
    assert json.loads(written)["frames"] == content.frames


@pytest.fixture(autouse=True)
def movie_for_shares_of_the_frame(request, tmp_path):
    if "label studio" in request.node.name or "yolo" in request.node.name:
        scene.write_movie(tmp_path / "a.mp4", frames=3)


def replacements(value, odd):
    """The document with each of its parts replaced in turn."""
    yield odd
    if isinstance(value, dict | list):
        for key in value.keys() if isinstance(value, dict) else range(len(value)):
            for part in replacements(value[key], odd):
                changed = value.copy()
                changed[key] = part
                yield changed


@pytest.mark.parametrize("kind", TEXTS)
def test_the_undamaged_files_are_read(kind, tmp_path):
    use(scene.save(tmp_path / "file", TEXTS[kind]), kind)


@pytest.mark.parametrize("kind", DOCUMENTS)
def test_every_value_replaced(kind, tmp_path):
    for odd in ODD_VALUES:
        for document in replacements(DOCUMENTS[kind], odd):
            with suppress(LeonardError):
                use(scene.save(tmp_path / "file", json.dumps(document)))


@pytest.mark.parametrize("kind", TEXTS)
@seeded
@given(data=st.data())
def test_words_replaced_and_the_end_cut(kind, tmp_path, data):
    words = re.findall(rb"[\w.]+|\W", TEXTS[kind].encode())
    places = st.sampled_from(range(len(words)))
    for place, odd in data.draw(
        st.lists(st.tuples(places, st.sampled_from(ODD_WORDS)), max_size=3)
    ):
        words[place] = odd
    (tmp_path / "file").write_bytes(b"".join(words[: data.draw(st.none() | places)]))
    with suppress(LeonardError):
        use(tmp_path / "file", kind)


@pytest.mark.parametrize("odd", ODD_WORDS, ids=range(len(ODD_WORDS)))
def test_damaged_yolo_labels(odd, tmp_path):
    (tmp_path / "labels").mkdir()
    words = b"0 0.5 0.5 0.1 0.1 1\n 1 0.5 0.5 0.1 0.1 0.9 2".split(b" ")
    for place in range(len(words)):
        damaged = [*words[:place], odd, *words[place + 1 :]]
        (tmp_path / "labels" / "a_1.txt").write_bytes(b" ".join(damaged))
        with suppress(LeonardError):
            use(tmp_path / "labels")


@seeded
@given(data=st.data())
def test_damaged_masks(tmp_path, data):
    for frame in range(4):
        scene.save_mask(tmp_path / f"{frame}.png", scene.id_image(frame)[::8, ::8], [0, 0, 0] * 5)
    png = bytearray((tmp_path / "1.png").read_bytes())
    png[data.draw(st.integers(0, len(png) - 1))] ^= data.draw(st.integers(1, 255))
    (tmp_path / "1.png").write_bytes(png)
    with suppress(LeonardError):
        use(tmp_path)
