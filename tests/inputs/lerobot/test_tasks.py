import pytest

from leonard.inputs.lerobot.tasks import plans_of, read_task


@pytest.mark.parametrize(
    ("task", "moves"),
    [
        ("put the banana on the plate", ["banana on plate"]),
        ("Pick the orange cube and place it in the box", ["orange cube in box"]),
        ("Pick up the yellow bottle on the table.", ["yellow bottle"]),
        ("Move the beer mug to the top of the first aid box.", ["beer mug on first aid box"]),
        ("Grasp a lego block and put it in the bin.", ["lego block in bin"]),
        ("pick_place_screw", ["screw"]),
        ("Pick and place the tape into the cup", ["tape in cup"]),
        ("put both the soup and the sauce in the basket", ["soup in basket", "sauce in basket"]),
        ("take the pen out of the mug, then put it on the book", ["pen from mug on book"]),
        ("put the fork in the tray and the lid on the pot", ["fork in tray", "lid on pot"]),
        ("Use the left arm to lift the orange", ["orange"]),
        ("move the spoon to the left of the pan", ["spoon"]),
        (
            "pick up the bowl between the plate and the jar and place it on the stove",
            ["bowl on stove"],
        ),
        ("open the drawer and put the apple inside the drawer", ["apple in drawer"]),
        ("pick up the cup and put the cup down", ["cup"]),
        (" | Put the marker in the pot | ", ["marker in pot"]),
        ("grab the cube, move the arm left and drop the block in the bin", ["cube in bin"]),
        ("Clean the desk", []),
        ("", []),
    ],
)
def test_the_roles_in_a_task(task, moves):
    assert [
        move.thing
        + f" from {move.source}" * bool(move.source)
        + f" {'in' if move.into else 'on'} {move.target}" * bool(move.target)
        for move in read_task(task).moves
    ] == moves


def test_a_task_may_lift_nothing():
    assert read_task("push the block to the left").only_slides
    assert not read_task("open the box and take the key").only_slides


def test_a_colour_is_kept_only_to_tell_things_apart():
    tasks = "put the red cube in the white bowl", "put the blue cube in the bowl"
    plans = plans_of(tasks)
    assert [plans[task].nouns for task in tasks] == [["red cube", "bowl"], ["blue cube", "bowl"]]
