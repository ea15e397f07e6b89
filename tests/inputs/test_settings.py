import pytest

from leonard import LeonardError
from leonard.inputs.readers.settings import load_settings
from tests.inputs import scene
from tests.inputs.reading import listing, read, read_with_warnings, refusal, roles
from tests.inputs.scene import save

CUP = '[[object]]\nname = "cup"\n'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("crop = [1, 2", " not valid TOML: unclosed array"),
        ("\ncrop = 1 2", "2:10: not valid TOML"),
        ("corp = [0, 0, 5, 5]", " unknown setting 'corp'; did you mean 'crop'?"),
        ("crop = [0, 0, 5]", "crop: expected [left, top, width, height]"),
        ("crop = [0, 0, 0, 5]", "crop[2]: expected at least 1"),
        ('format = "leonard-settings/2"', 'format: expected "leonard-settings/1"'),
        (CUP, "object[0]: pick out 'cup' by exactly one of"),
        (CUP + 'colour = "red"\npoint = [1, 1]', "object[0]: pick out 'cup' by exactly one of"),
        (CUP + 'colour = "reddish"', "object[0].colour: expected a colour"),
        (CUP + "colour = [0, 0, 256]", "object[0].colour: red, green and blue each go"),
        (CUP + 'colour = "red"\nframe = 3', "object[0].frame: a frame goes only with a point"),
        (CUP + "point = [nan, 1]", "object[0].point[0]: expected a finite number"),
        ((CUP + "track = 1\n") * 2, "object[1]: two objects are named 'cup'"),
        ("crop = " + "[" * 5000, " the TOML is nested too deeply"),
    ],
)
def test_refusals(text, message, tmp_path):
    with pytest.raises(LeonardError) as caught:
        load_settings(save(tmp_path / "a.toml", text))
    assert str(caught.value).startswith(f"{tmp_path}/a.toml:{message}")


def test_saved_by_notepad(tmp_path):
    path = tmp_path / "a.toml"
    path.write_bytes('[object]\r\nname = "café"\r\ncolour = "Orange"\r\n'.encode("utf-16"))
    (mark,) = load_settings(path).hints.marks
    assert (mark.name, mark.colour) == ("café", (255, 165, 0))


def test_points_name_the_objects_of_tracks(tmp_path):
    text = CUP + "point = [50, 110]\n[[object]]\nagent = true\npoint = [50, 20]\nframe = 2\n"
    tracks = read(scene.write_masks(tmp_path), settings=save(tmp_path / "a.toml", text))
    assert roles(tracks) == {"hand": True, "cup": False, "object_3": False, "object_4": False}


def test_a_point_on_nothing_is_refused(tmp_path):
    settings = save(tmp_path / "a.toml", CUP + "point = [1, 1]\nframe = 500")
    assert "no object is at (1, 1) in frame 500" in refusal(
        scene.write_tracks(tmp_path), settings=settings
    )


def test_what_only_movies_can_use_is_pointed_out(tmp_path):
    settings = save(tmp_path / "a.toml", "crop = [0, 0, 5, 5]\n" + CUP + 'colour = "red"')
    crop, colour = read_with_warnings(scene.write_tracks(tmp_path), settings=settings)[1]
    assert "crop" in crop
    assert "'cup' by its colour" in colour


def test_renaming_facts_makes_room_for_the_new_name(tmp_path):
    path = save(tmp_path / "a.csv", "predicate,start,end,arg1,arg2\non,0,1,red,cup")
    facts = read(path, settings=save(tmp_path / "a.toml", CUP + 'track = "red"'))
    assert listing(facts) == {("on", ("cup", "cup_2")): [[0, 1]]}


def test_one_track_cannot_take_two_names(tmp_path):
    settings = save(
        tmp_path / "a.toml", CUP + 'track = "red"\n[[object]]\nname = "mug"\npoint = [50, 110]'
    )
    assert "both 'cup' and 'mug'" in refusal(scene.write_tracks(tmp_path), settings=settings)
