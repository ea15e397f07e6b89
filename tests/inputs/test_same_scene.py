"""The same scene in every format gives the same outlines and the same events."""

from functools import partial

import pytest

import leonard
from tests.inputs import scene
from tests.inputs.reading import area, bounds, read

WRITERS = {
    "tracks": scene.write_tracks,
    "masks": scene.write_masks,
    "grey masks": partial(scene.write_masks, palette=None),
    "masks by object": scene.write_masks_by_object,
    "masks by name": partial(scene.write_masks_by_object, pattern="frame_{frame}_obj_{id}.png"),
    "supervision": scene.write_supervision,
    "YOLO boxes": scene.write_ultralytics,
    "YOLO boxes with confidence": partial(scene.write_ultralytics, ending="0.8 {id}"),
    "YOLO boxes with no id": partial(scene.write_ultralytics, ending="0.8"),
    "YOLO polygons": lambda folder: scene.write_ultralytics(folder, polygons=True).parent,
    "YOLO polygons with confidence": partial(
        scene.write_ultralytics, polygons=True, ending="1 {id}"
    ),
    "Label Studio": scene.write_label_studio,
    "Label Studio JSON-MIN": partial(scene.write_label_studio, minimal=True),
    "CVAT boxes": scene.write_cvat,
    "CVAT polygons": partial(scene.write_cvat, shape="polygon"),
    "CVAT folder": lambda folder: scene.write_cvat(folder).parent,
    "MOT": scene.write_mot,
    "MOT folder": lambda folder: scene.write_mot(folder).parent.parent,
    **{
        f"COCO {style}": partial(scene.write_coco, style=style)
        for style in ("polygon", "runs", "packed", "box")
    },
    **{
        f"YouTube-VIS {style}": partial(scene.write_youtube_vis, style=style)
        for style in ("polygon", "runs", "packed")
    },
    "LabelMe polygons": scene.write_labelme,
    "LabelMe rectangles": partial(scene.write_labelme, kind="rectangle"),
}
NAMES_FOR_IDS = "".join(
    f'[[object]]\ntrack = {value}\nname = "{name}"\n' for name, value in scene.IDS.items()
)


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    events = leonard.recognize(scene.write_tracks(tmp_path_factory.mktemp("scene"))).events
    assert scene.handlings(events) == scene.EVENTS
    return events


@pytest.fixture(scope="module")
def movie(tmp_path_factory):
    return scene.write_movie(tmp_path_factory.mktemp("movie") / "clip.mp4")


@pytest.mark.parametrize("kind", WRITERS)
def test_same_outlines_and_events(kind, tmp_path, expected, movie):
    path = WRITERS[kind](tmp_path)
    settings = scene.save(tmp_path / "names.toml", NAMES_FOR_IDS) if "masks" in kind else None
    states_no_size = kind.startswith(("supervision", "YOLO", "Label Studio"))
    result = leonard.recognize(path, settings=settings, movie=movie if states_no_size else None)

    tracks = result.tracks
    assert (tracks.width, tracks.height, tracks.frames, tracks.fps) == (200, 160, 90, 30)
    assert {track.name: track.agent for track in tracks.objects} == {
        name: name == "hand" for name in scene.IDS
    }
    for track in tracks.objects:
        for frame, polygon in enumerate(track.polygons):
            if (box := scene.box(track.name, frame)) is None:
                assert polygon is None
                continue
            left, top, width, height = box
            assert bounds(polygon) == [left, top, left + width, top + height]
            assert area(polygon) == pytest.approx(width * height)
    assert result.events == expected
    assert result.warnings == ()


@pytest.mark.parametrize("kind", ["tracks", "CVAT boxes", "MOT", "COCO box", "YouTube-VIS polygon"])
def test_content_decides_and_not_the_name(kind, tmp_path):
    path = WRITERS[kind](tmp_path)
    assert read(path.rename(path.with_name("clip.mp4"))).frames == scene.FRAMES


@pytest.mark.parametrize("kind", ["tracks", "CVAT boxes", "MOT", "COCO packed"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_windows_encodings_and_line_ends(kind, encoding, tmp_path):
    path = WRITERS[kind](tmp_path)
    clean = [[*map(bounds, track.polygons)] for track in read(path).objects]
    path.write_bytes(path.read_text().replace("\n", "\r\n").encode(encoding))
    assert [[*map(bounds, track.polygons)] for track in read(path).objects] == clean
