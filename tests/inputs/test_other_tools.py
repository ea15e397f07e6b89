"""What each tool's format says beyond the common scene, and what is refused."""

import base64
import io
import json

import numpy as np
import pytest
from PIL import Image

from leonard.inputs.readers.choice import read_content
from leonard.values.agent_labels import is_agent_label
from tests.inputs import scene
from tests.inputs.reading import area, bounds, read, read_with_warnings, refusal, roles
from tests.inputs.scene import save, save_mask

SQUARE = 'xtl="0" ytl="0" xbr="10" ybr="10"'


def cvat(folder, shapes, size=5):
    track = f'<track id="0" label="cup">{shapes}</track>'
    return save(folder / "a.xml", scene.cvat_document(track, size))


def only_track(path, **guidance):
    (track,) = read(path, **guidance).objects
    return track.polygons


def test_cvat_last_key_frame_lasts_to_the_end(tmp_path):
    polygons = only_track(cvat(tmp_path, f'<box frame="2" {SQUARE}/>'))
    assert [*map(bounds, polygons)] == [None, None, *[[0, 0, 10, 10]] * 3]


def test_cvat_moves_towards_an_outside_key_frame_and_comes_back(tmp_path):
    shapes = (
        f'<box frame="0" {SQUARE}/><box frame="2" outside="1" xtl="20" ytl="0" xbr="30" ybr="10"/>'
        f'<box frame="4" {SQUARE}/>'
    )
    lefts = [
        polygon is not None and bounds(polygon)[0] for polygon in only_track(cvat(tmp_path, shapes))
    ]
    assert str(lefts) == "[0.0, 10.0, False, False, 0.0]"


def test_cvat_rotation_is_clockwise_and_takes_the_short_way(tmp_path):
    bar = 'xtl="0" ytl="9" xbr="20" ybr="11"'
    shapes = f'<box frame="0" rotation="330" {bar}/><box frame="4" rotation="30" {bar}/>'
    polygons = only_track(cvat(tmp_path, shapes))
    assert bounds(polygons[2]) == [0, 9, 20, 11]
    rightmost = [polygon[polygon[:, 0].argmax()] for polygon in polygons]
    assert rightmost[0][1] < 10 < rightmost[3][1] < rightmost[4][1]


def test_cvat_polygons_with_different_numbers_of_corners(tmp_path):
    shapes = (
        '<polygon frame="0" points="0,0;10,0;10,10;0,10"/>'
        '<polygon frame="4" points="50,10;45,10;40,10;40,0;50,0"/>'
    )
    middle = only_track(cvat(tmp_path, shapes))[2]
    assert (bounds(middle), area(middle)) == ([20, 0, 30, 10], 100)


def test_cvat_ellipse_and_mask(tmp_path):
    ellipse = only_track(cvat(tmp_path, '<ellipse frame="0" cx="20" cy="30" rx="10" ry="5"/>'))[0]
    assert bounds(ellipse) == [10, 25, 30, 35]
    mask = '<mask frame="0" rle="1, 2, 3" left="10" top="20" width="3" height="2"/>'
    assert bounds(only_track(cvat(tmp_path, mask))[4]) == [11, 20, 13, 21]


def test_cvat_shapes_outside_any_track(tmp_path):
    def names(*frames):
        tracks = "".join(
            f'<track id="{n}" label="cup"><box frame="{frame}" {SQUARE}/>'
            f'<box frame="{frame + 1}" outside="1" {SQUARE}/></track>'
            for n, frame in enumerate(frames)
        )
        found = read(save(tmp_path / "a.xml", scene.cvat_document(tracks, 4))).objects
        return {track.name: [polygon is not None for polygon in track.polygons] for track in found}

    assert names(0, 1, 3) == {"cup": [True, True, False, True]}
    assert [*names(0, 0)] == ["cup", "cup_2"]


def loose(frame, stop, step=1, label="cup", group=""):
    """A shape in no track, as CVAT exports it: 10 pixels further right in each frame."""
    where = f'xtl="{10 * frame}" ytl="0" xbr="{10 * frame + 5}" ybr="5"'
    end = f'<box frame="{frame + step}" outside="1" {where}/>' if frame + step < stop else ""
    return f'<track label="{label}" {group}><box frame="{frame}" {where}/>{end}</track>'


def cvat_task(folder, body, stop, step=1, start=0):
    meta = (
        f"<start_frame>{start}</start_frame><stop_frame>{stop}</stop_frame>"
        f"<frame_filter>step={step}</frame_filter>"
        "<original_size><width>200</width><height>100</height></original_size>"
    )
    return save(
        folder / "a.xml", f"<annotations><meta><task>{meta}</task></meta>{body}</annotations>"
    )


def lefts(polygons):
    return [None if polygon is None else bounds(polygon)[0] for polygon in polygons]


@pytest.mark.parametrize("step", [1, 3])
def test_cvat_loose_shapes_up_to_the_last_frame_are_one_object(step, tmp_path):
    body = "".join(loose(frame, 9, step) for frame in range(0, 10, step))
    assert lefts(only_track(cvat_task(tmp_path, body, 9, step))) == [*range(0, 100, 10)]


def test_cvat_loose_shapes_of_one_label_need_groups(tmp_path):
    def task(*groups):
        body = "".join(loose(frame, 9, group=group) for frame in range(3) for group in groups)
        return cvat_task(tmp_path, body, 9)

    assert [*roles(read(task('group_id="1"', 'group_id="2"')))] == ["cup", "cup_2"]
    assert "frame 0: two shapes in one frame are labelled 'cup'" in refusal(task("", ""))


def cvat_images(names_and_lefts):
    return "".join(
        f'<image id="{n}" name="{name}" width="200" height="100">'
        f'<box label="cup" xtl="{left}" ytl="0" xbr="{left + 5}" ybr="5"/></image>'
        for n, (name, left) in enumerate(names_and_lefts)
    )


def test_cvat_images_of_a_video_lie_at_its_frames(tmp_path):
    images = cvat_images((f"frame_{frame:06}", 10 * frame) for frame in (2, 5, 8))
    polygons = only_track(cvat_task(tmp_path, images, stop=8, step=3, start=2))
    assert lefts(polygons) == [None, None, *range(20, 90, 10)]


def test_cvat_images_are_in_the_order_of_their_numbers(tmp_path):
    images = cvat_images((f"run/{number}.jpg", number) for number in (10, 11, 8, 9))
    path = save(tmp_path / "a.xml", f"<annotations>{images}</annotations>")
    assert lefts(only_track(path)) == [8, 9, 10, 11]


def test_a_flat_shape_is_left_out_in_every_format(tmp_path):
    line, triangle = [[0, 0], [1, 1], [2, 2]], [[0, 0], [2, 0], [0, 2]]
    ours = {"format": "leonard-tracks/1", "width": 9, "height": 9, "frames": 2}
    ours["objects"] = [{"name": "cup", "polygons": [triangle, line]}]
    vis = [{"segmentations": [[np.ravel(shape).tolist()] for shape in (triangle, line)]}]
    (tmp_path / "labelme").mkdir()
    for frame, points in enumerate((triangle, line[:2])):
        shapes = [{"label": "cup", "points": points}]
        save(tmp_path / "labelme" / f"{frame}.json", scene.labelme_document(shapes))
    for path in (
        save(tmp_path / "ours.json", ours),
        save(tmp_path / "vis.json", vis),
        save(tmp_path / "mot.txt", "1,1,1,1,5,5\n2,1,1,1,-1,5\n"),
        coco(tmp_path, {}, {"image_id": 2, "bbox": [1, 1, 0, 2]}),
        cvat(tmp_path, f'<box frame="0" {SQUARE}/><polygon frame="1" points="0,0;1,1"/>', 2),
        tmp_path / "labelme",
    ):
        tracks, (warning,) = read_with_warnings(path)
        assert [polygon is None for polygon in tracks.objects[0].polygons] == [False, True]
        assert warning.startswith(str(path))
        assert warning.endswith("left out 1 shape with no area here")


def test_cvat_for_images(tmp_path):
    images = "".join(
        f'<image id="{n}" name="{n}.jpg" width="64" height="48"><box label="Gripper" {SQUARE}/>'
        '<points label="tip" points="1,1"/></image>'
        for n in (0, 2)
    )
    tracks, warnings = read_with_warnings(
        save(tmp_path / "a.xml", f"<annotations>{images}</annotations>")
    )
    assert (roles(tracks), tracks.frames, tracks.width) == ({"Gripper": True}, 3, 64)
    assert ["<points>" in warning for warning in warnings] == [True]


@pytest.mark.parametrize(
    ("shapes", "message"),
    [
        (
            '<box frame="1" xtl="nan" ytl="0" xbr="1" ybr="1"/>',
            "track 0, frame 1, xtl: expected a finite",
        ),
        ('<box frame="1" xtl="0"/>', "track 0, frame 1: <box> has no 'ytl'"),
        ('<polygon frame="1" points="0,0;1,1"/>', "track 0, frame 1: degenerate polygon"),
        ('<polygon frame="1" points="0;1;1"/>', "track 0, frame 1, points: expected x0,y0"),
        (f'<box frame="-1" {SQUARE}/>', "track 0, frame: expected at least 0"),
        ("<box>", "4: not valid XML: mismatched tag"),
        (f'<box frame="9000000" {SQUARE}/>', " 9,000,001 frames is beyond the limit"),
        (
            f'<box frame="0" {SQUARE}/><box frame="4000000" {SQUARE}/>',
            " 3,999,999 outlines between",
        ),
    ],
)
def test_cvat_refusals(shapes, message, tmp_path):
    assert refusal(cvat(tmp_path, shapes)).startswith(f"a.xml:{message}")


def test_xml_entities_are_not_expanded(tmp_path):
    other = save(tmp_path / "other.txt", "cup")
    for definition in ('"cup"', f'SYSTEM "{other.as_uri()}"'):
        text = (
            f"<!DOCTYPE annotations [<!ENTITY name {definition}>]><annotations>&name;</annotations>"
        )
        assert "entities, which are not expanded" in refusal(save(tmp_path / "a.xml", text))


@pytest.mark.parametrize(
    "text",
    [
        "1,7,11,21,30.5,40,-1,-1,-1,-1\n2,7,12,21,30.5,40,-1,-1,-1,-1\n",
        "1, 7, 11, 21, 30.5, 40, 0.9\n\n2, 7, 12, 21, 30.5, 40, 0\n",
        "2 7 12 21 30.5 40\n1 7 11 21 30.5 40\n",
        "0\t7\t11\t21\t30.5\t40\n1\t7\t12\t21\t30.5\t40\n",
        "My tracks\n1;7;11;21;30,5;40;;\n2;7;12;21;30,5;40;;\n",
        "Track ID,Frame,bb_left,bb_top,W,H\n7,1,11,21,30.5,40\n7,2,12,21,30.5,40\n",
        "1.000000e+00,7.0,11,21,30.5,40\n2.000000e+00,7.0,12,21,30.5,40\n",
        "1,7,11,21,30.5,40,1,1,1\n1,8,5,5,5,5,0,1,1\n2,7,12,21,30.5,40,1,1,1\n",
    ],
)
def test_mot_as_people_save_it(text, tmp_path):
    polygons = only_track(save(tmp_path / "a.txt", text))
    assert [*map(bounds, polygons)] == [[10, 20, 40.5, 60], [11, 20, 41.5, 60]]


@pytest.mark.parametrize(
    ("second_line", "message"),
    [
        ("1,1,2,2,5,5", "id 1 is in frame 1 twice"),
        ("2,1,nan,1,5,5", 'expected a finite number for left, found "nan"'),
        ("2,1,1", "expected a finite number for top"),
    ],
)
def test_mot_refusals(second_line, message, tmp_path):
    path = save(tmp_path / "a.txt", f"1,1,1,1,5,5\n{second_line}\n")
    assert refusal(path).startswith(f"a.txt:2: {message}")


def coco(folder, *annotations, **more):
    images = [{"id": n, "file_name": f"{n}.jpg", "width": 9, "height": 9} for n in (1, 2)]
    categories = [{"id": 1, "name": "cup"}, {"id": 2, "name": "mug"}]
    usual = {"image_id": 1, "category_id": 1, "track_id": 5, "bbox": [0, 0, 2, 2]}
    items = [usual | annotation for annotation in annotations]
    return save(
        folder / "a.json",
        {"images": images, "categories": categories, "annotations": items, **more},
    )


def test_mot_sequence_info_as_people_type_it(tmp_path):
    save(tmp_path / "seqinfo.ini", '[Sequence]\nFrameRate = 25  # checked\nseqLength="4"\n')
    tracks = read(save(tmp_path / "a.txt", "1,1,1,1,5,5\n"))
    assert (tracks.fps, tracks.frames) == (25, 4)


def test_coco_box_of_an_empty_mask_is_not_seen(tmp_path):
    assert only_track(coco(tmp_path, {}, {"image_id": 2, "bbox": [0, 0, 0, 0]}))[1] is None


@pytest.mark.parametrize("missing", [-1, None])
def test_coco_detections_among_tracks_are_left_out(missing, tmp_path):
    tracks, warnings = read_with_warnings(coco(tmp_path, {}, *[{"track_id": missing}] * 2))
    assert [*roles(tracks)] == ["cup"]
    assert ["[1]: left out 2 detections with no track id" in text for text in warnings] == [True]


def test_youtube_vis_weak_guesses_and_doubles_are_left_out(tmp_path):
    def guess(score, left):
        return {"score": score, "segmentations": [[[left, 0, left + 2, 0, left, 2]]]}

    guesses = [guess(0.5, 0), guess(0.9, 0), guess(0.4, 5), guess(0.02, 7), guess(0.1, 9)]
    tracks, warnings = read_with_warnings(save(tmp_path / "a.json", guesses))
    assert [*roles(tracks)] == ["object_2", "object_3"]
    assert [warning.partition("a.json:")[2] for warning in warnings] == [
        "[0]: left out 1 double of another track here",
        "[4]: left out 2 tracks with a low score from here on",
    ]


def test_youtube_vis_file_names_place_the_outlines(tmp_path):
    video = {"id": 1, "file_names": [f"clip/{frame:05}.jpg" for frame in (0, 4, 8)]}
    track = {"video_id": 1, "bboxes": [[left, 0, 5, 5] for left in (0, 40, 80)]}
    path = save(tmp_path / "a.json", {"videos": [video], "annotations": [track]})
    movie = scene.write_movie(tmp_path / "clip.mp4", frames=9)
    assert lefts(only_track(path, movie=movie)) == [*range(0, 90, 10)]


def test_coco_pieces_make_one_outline(tmp_path):
    pieces = {"segmentation": [[0, 0, 2, 0, 0, 2], [6, 6, 8, 6, 8, 8]]}
    assert bounds(only_track(coco(tmp_path, pieces))[0]) == [0, 0, 8, 8]


def test_coco_track_that_changes_class_is_one_object(tmp_path):
    assert [*roles(read(coco(tmp_path, {}, {"image_id": 2, "category_id": 2})))] == ["cup"]
    assert [*roles(read(coco(tmp_path, {}, {"category_id": 2})))] == ["cup", "mug"]
    assert [*roles(read(coco(tmp_path, {}, {"track_id": 6})))] == ["cup", "cup_2"]


@pytest.mark.parametrize(
    ("annotations", "message"),
    [
        ([{"image_id": 3}], "annotations[0].image_id: no image has the id 3"),
        ([{"category_id": 3}], "annotations[0].category_id: no category has the id 3"),
        ([{"track_id": None}] * 2, "annotations[1]: two shapes in one frame are labelled 'cup'"),
        ([{"segmentation": [[0, 0, 1]]}], "annotations[0].segmentation[0]: a polygon needs pairs"),
        (
            [{"segmentation": {"size": [9, 9], "counts": [3]}}],
            "annotations[0].segmentation.counts: the run",
        ),
        (
            [{"segmentation": {"size": [99999, 9], "counts": "0"}}],
            "annotations[0].segmentation.size[0]: 99,999",
        ),
    ],
)
def test_coco_refusals(annotations, message, tmp_path):
    assert refusal(coco(tmp_path, *annotations)).startswith(f"a.json:{message}")


def test_youtube_vis_predictions_and_refusals(tmp_path):
    document = json.loads(scene.write_youtube_vis(tmp_path, "polygon").read_text())
    bare = save(tmp_path / "results.json", document["annotations"])
    assert [*roles(read(bare, agents=["1"]))] == ["hand", "object_2", "object_3", "object_4"]
    document["annotations"][1]["segmentations"].pop()
    assert refusal(save(bare, document)).endswith(
        "[1].segmentations: 89 entries are given for 90 frames"
    )
    document["annotations"][1]["video_id"] = 8
    assert "covers 2 videos" in refusal(save(bare, document))


def test_labelme_circles_masks_and_groups(tmp_path):
    png = io.BytesIO()
    Image.fromarray(np.array([[0, 1, 1], [0, 1, 1]], np.uint8)).save(png, "PNG")
    mask = base64.b64encode(png.getvalue()).decode()
    shapes = [
        {"label": "ball", "shape_type": "circle", "points": [[10, 10], [13, 14]]},
        {"label": "cup", "shape_type": "mask", "points": [[5, 6], [7, 7]], "mask": mask},
        {"label": "box", "group_id": 1, "shape_type": "rectangle", "points": [[4, 4], [0, 0]]},
        {"label": "box", "group_id": 1, "shape_type": "rectangle", "points": [[8, 0], [9, 4]]},
        {"label": "box", "group_id": 2, "points": [[0, 0], [1, 0], [1, 1]]},
        {"label": "__ignore__", "points": [[0, 0], [1, 0], [1, 1]]},
    ]
    save(tmp_path / "0.json", scene.labelme_document(shapes))
    save(tmp_path / "notes.json", {"camera": "left"})
    assert {track.name: [*map(bounds, track.polygons)] for track in read(tmp_path).objects} == {
        "ball": [[5, 5, 15, 15]],
        "cup": [[6, 6, 8, 8]],
        "box": [[0, 0, 9, 4]],
        "box_2": [[0, 0, 1, 1]],
    }


def test_frames_without_a_file_are_filled_in_when_the_movie_is_known(tmp_path):
    folder = scene.write_labelme(tmp_path, frames=range(0, 90, 2))
    tracks, warnings = read_with_warnings(folder)
    assert (tracks.frames, ["have gaps" in warning for warning in warnings]) == (45, [True])

    movie = scene.write_movie(tmp_path / "clip.mp4")
    for frame in range(90):
        Image.new("RGB", (8, 8)).save(folder / f"frame_{frame}.jpg")
    for tracks in (read(folder, movie=movie), read(folder)):
        (red,) = (track for track in tracks.objects if track.name == "red")
        assert bounds(red.polygons[35]) == [46, 60, 66, 80]


def test_masks_leave_out_void_and_specks(tmp_path):
    ids = scene.id_image(0)
    ids[0, 0], ids[5:15, 5:15] = scene.IDS["red"], 255
    save_mask(tmp_path / "00000.png", ids)
    tracks = read(tmp_path)
    assert [*roles(tracks)] == ["object_2", "object_3", "object_4"]
    assert bounds(tracks.objects[0].polygons[0]) == [40, 100, 60, 120]


def test_ids_spread_up_to_white_are_all_objects(tmp_path):
    save_mask(tmp_path / "0.png", np.array([0, 0, 85, 170, 255], np.uint8)[scene.id_image(0)], None)
    assert [*roles(read(tmp_path))] == ["object_85", "object_170", "object_255"]


def test_a_black_and_white_mask_is_one_object(tmp_path):
    save_mask(tmp_path / "0.png", (scene.id_image(0) == 2).astype(np.uint8) * 255, palette=None)
    assert bounds(only_track(tmp_path)[0]) == [40, 100, 60, 120]


@pytest.mark.parametrize("mode", ["RGB", "L", "P"])
def test_photographs_are_not_masks(mode, tmp_path):
    noise = np.random.default_rng(1).integers(0, 256, (40, 40, 3), np.uint8)
    Image.fromarray(noise).convert(mode).save(tmp_path / "0.png")
    assert read_content(tmp_path) is None


def test_a_drawing_with_a_palette_is_not_a_mask(tmp_path):
    colours = [part for colour in scene.COLOURS.values() for part in colour]
    save_mask(tmp_path / "0.png", (scene.id_image(0) + 3) % 5, [0, 0, 0, *colours])
    assert read_content(tmp_path) is None


def test_mask_refusals_name_the_file(tmp_path):
    for frame in range(5):
        save_mask(tmp_path / f"{frame}.png", scene.id_image(frame))
    save_mask(tmp_path / "1.png", np.zeros((4, 6), np.uint8))
    assert refusal(tmp_path).endswith("1.png: this mask is 6x4, but the first is 200x160")
    (tmp_path / "1.png").write_bytes((tmp_path / "0.png").read_bytes()[:-40])
    assert refusal(tmp_path).endswith("1.png: this is not a whole PNG image")
    save_mask(tmp_path / "1.png", np.zeros((1, 20_000), np.uint8))
    assert "1.png: 20,000 pixels along a side" in refusal(tmp_path)


def test_agents_by_label():
    agents = [
        "hand",
        "Gripper",
        "hand_2",
        "left hand",
        "hand_left",
        "RightHand",
        "robot-arm",
        "hands",
    ]
    assert all(map(is_agent_label, agents))
    assert not any(map(is_agent_label, ["handle", "hand towel", "armchair", "left", "7"]))


def test_named_agents_replace_the_usual_ones(tmp_path):
    path = scene.write_cvat(tmp_path)
    for name in ("red", "RED", "2"):
        assert [name for name, agent in roles(read(path, agents=[name])).items() if agent] == [
            "red"
        ]
    assert refusal(path, agents=["rde"]).endswith("'rde'; did you mean 'red'?")
    assert refusal(path, agents=["x"]).endswith("the objects are: hand, red, green, blue")
