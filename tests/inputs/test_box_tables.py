"""Tables of boxes are read by their headings, and nothing in them is passed over in silence."""

import pytest

from tests.inputs import scene
from tests.inputs.reading import bounds, read, read_with_warnings, refusal, roles

BOX = [10, 20, 40, 60]


def table(folder, *lines):
    return scene.save(folder / "a.csv", "\n".join(lines))


def outlines(tracks):
    return {track.name: [*map(bounds, track.polygons)] for track in tracks.objects}


def said(warnings):
    return [warning.partition("a.csv:")[2] for warning in warnings]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("frame,id,x1,y1,x2,y2", "1,7,10,20,40,60"),
        ("y2,x2,y1,x1,Track ID,Frame No", "60,40,20,10,7,1"),
        ("frame_idx,obj_id,x0,y0,x1,y1", "0,7,10,20,40,60"),
        ("frame;tracker_id;left;top;right;bottom", "1;7,0;10,0;20,0;40,0;60,0"),
        ("frame,track,cx,cy,w,h", "1,7,25,40,30,40"),
        ("frame,id,x_center,y_center,Width (px),Height (px)", "1,7,25,40,30,40"),
        ("frame,id,xmin,ymin,xmax,ymax,width,height", "1,7,10,20,40,60,640,480"),
        ("frame,id,bb_left,bb_top,bb_width,bb_height,conf,x,y,z", "1,7,11,21,30,40,-1,-1,-1,-1"),
        (",frame,id,x,y,w,h", "0,1,7,11,21,30,40"),
        ("# frame id x1 y1 x2 y2", "1 7 10 20 40 60"),
        ("frame,id,cx,cy,w,h,img_w,img_h", "1,7,0.25,0.2,0.3,0.2,100,200"),
    ],
)
def test_headings_in_any_order(header, row, tmp_path):
    path = table(tmp_path, "The id and box in each frame", header, row)
    assert outlines(read(path)) == {"object_7": [BOX]}


def test_shares_of_the_frame_need_its_size(tmp_path):
    path = table(tmp_path, "frame,id,x1,y1,x2,y2", "1,7,0.05,0.125,0.2,0.375")
    assert refusal(path).endswith("name the movie with --movie")
    movie = scene.write_movie(tmp_path / "a.mp4", frames=1)
    assert outlines(read(path, movie=movie)) == {"object_7": [BOX]}


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("id,class", "1,hand", "2,cup"),
        ("id,class_id,class_name", "1,0,hand", "2,41,cup"),
        ("label", "hand", "cup"),
        ("object", "hand", "cup"),
        ("tracker_id,class_name", ",hand", ",cup"),
    ],
)
def test_words_name_the_objects(header, first, second, tmp_path):
    path = table(
        tmp_path, f"frame,x1,y1,x2,y2,{header}", f"1,0,0,5,5,{first}", f"1,5,5,9,9,{second}"
    )
    assert roles(read(path)) == {"hand": True, "cup": False}


def test_a_track_takes_its_commonest_class(tmp_path):
    rows = (f"{n},1,1,1,5,5,0.9,{name}" for n, name in enumerate(("bowl", "cup", "cup")))
    assert [*roles(read(table(tmp_path, *rows)))] == ["cup"]


@pytest.mark.parametrize(
    ("header", "classes", "names"),
    [
        ("", (0, 2), ["hand", "lid"]),
        ("", (1, 2), ["hand", "cup"]),
        ("frame,id,x1,y1,x2,y2,score,class_id", (1, 2), ["cup", "lid"]),
        ("frame,id,x1,y1,x2,y2,score,class_id", (1, 3), ["hand", "lid"]),
    ],
)
def test_classes_count_from_zero_or_one(header, classes, names, tmp_path):
    scene.save(tmp_path / "labels.txt", "hand\ncup\nlid\n")
    rows = (f"1,{n},{n},1,5,5,1,{kind}" for n, kind in enumerate(classes))
    assert [*roles(read(table(tmp_path, header, *rows)))] == names


@pytest.mark.parametrize(
    ("header", "warning"),
    [
        ("step,item,a,b,c,d,e", "1: these headings are not understood"),
        ("frame,id,x,y,w,h,angle", "1: the columns with these headings are not used: 'angle'"),
    ],
)
def test_unknown_headings_get_a_warning(header, warning, tmp_path):
    tracks, warnings = read_with_warnings(table(tmp_path, header, "1,7,11,21,30,40,1"))
    assert outlines(tracks) == {"object_7": [BOX]}
    assert [text.startswith(warning) for text in said(warnings)] == [True]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("frame,id,a,b,c,d\n1,1,1,1,5,5", "1: the header has no columns for a box"),
        ("frame,id,x,y\n1,1,1,1", "1: the header has no columns for a box"),
        (
            "t,id,x1,y1,x2,y2\n1,1,1,1,5,5",
            "1: the header has no column 'frame'; not understood: 't'",
        ),
        ("frame,x1,y1,x2,y2\n1,1,1,5,5", "1: the header has no column 'id' or 'name'"),
        ("frame,id,x1,y1,x2,y2", " the table has headings, but no boxes"),
        ("1,-1,1,1,5,5\n2,-1,1,1,5,5", "1: the id is negative or missing: these are detections"),
        ("1,1,1,1,0,5", "1: degenerate polygon"),
        ("0 0.5 0.5 0.1 0.1 1", "1: these are YOLO's labels for one frame"),
    ],
)
def test_refusals(text, message, tmp_path):
    assert refusal(table(tmp_path, text)).startswith(f"a.csv:{message}")


def test_what_is_left_out_is_counted(tmp_path):
    header = "frame,tracker_id,x1,y1,x2,y2,confidence"
    rows = ["1,7,10,20,40,60,0.9", "1,,1,1,5,5,0.9", "1,-1,1,1,5,5,0.9", "1,8,1,1,5,5,0.05"]
    tracks, warnings = read_with_warnings(
        table(tmp_path, header, *rows, header, "2,7,10,20,10,60,0.9", "2,9,,,,,")
    )
    assert outlines(tracks) == {"object_7": [BOX, None]}
    assert said(warnings) == [
        "3: left out 2 detections with no track id from here on",
        "7: left out 1 shape with no area here",
        "5: left out 1 track with a low score here",
    ]


def test_the_frames_that_a_tracker_stepped_over_are_filled_in(tmp_path):
    rows = [f"{frame + 1},1,{frame + 1},1,5,5" for frame in (0, 2, 4, 8)]
    (boxes,) = outlines(read(table(tmp_path, *rows))).values()
    assert [box and box[0] for box in boxes] == [0, 1, 2, 3, 4, 4, None, None, 8]
