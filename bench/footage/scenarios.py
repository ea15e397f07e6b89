"""What happens in each kind of movie."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from bench.footage.cast import Gripper
from bench.footage.script import Script
from bench.footage.solids import UP
from bench.footage.tableware import choose_dish, choose_fruit


def pick_up(script: Script, height: int) -> None:
    top = script.tower(height)[-1]
    script.tower(script.random.randrange(2))
    script.pick_up(top)


def put_down(script: Script, height: int) -> None:
    below = [None, *script.tower(height)][-1]
    script.tower(script.random.randrange(2))
    script.put_down(script.fetch(), below)
    script.leave()


def move(script: Script, height: int) -> None:
    top, (target,) = script.tower(height)[-1], script.tower(1)
    script.tower(script.random.randrange(2))
    script.pick_up(top)
    script.put_down(top, target)
    script.leave()


def same_colour(script: Script) -> None:
    script.paints[-2] = script.paints[-1]
    move(script, 1)


def there_and_back(script: Script) -> None:
    """Ends as it began, so that it can be repeated into a long movie."""
    (base, top), (target,) = script.tower(2), script.tower(1)
    foot = script.pose.centres[top] - UP * top.size / 2
    for below, spot in ((target, None), (base, foot)):
        script.pick_up(top)
        script.put_down(top, below, spot)
        script.leave()


def assemble(script: Script) -> None:
    (base,), (top,) = script.tower(1), script.tower(1)
    middle = script.fetch()
    script.put_down(middle, base)
    script.pick_up(top)
    script.put_down(top, middle)
    script.leave()


def disassemble(script: Script) -> None:
    _, middle, top = script.tower(3)
    script.pick_up(top)
    if script.random.random() < 0.5:
        script.take_away()
    else:
        script.put_down(top, None)
    script.pick_up(middle)


def restack(script: Script, look_alikes: bool = False) -> None:
    """Towers of up to three are built and taken down, a block at a time."""
    random, spots = script.random, list(script.places)
    if look_alikes:
        script.paints[-4:] = random.choices(script.paints[-2:], k=4)
    heights = random.choice([(3, 1, 0), (2, 1, 1), (1, 1, 1), (2, 2, 0), (3, 0, 0)])
    towers = []
    for spot, height in zip(spots, heights, strict=True):
        script.places = [spot]
        towers.append(script.tower(height))
    for _ in range(random.randint(3, 4)):
        origin = random.choice([tower for tower in towers if tower])
        block = origin.pop()
        open_places = [place for place in range(3) if len(towers[place]) < 3]
        place = random.choices(open_places, [4 - 3 * (towers[n] is origin) for n in open_places])[0]
        below = [None, *towers[place]][-1]
        script.pick_up(block)
        script.put_down(block, below, None if below else spots[place])
        towers[place].append(block)
        if random.random() < 0.4:
            script.leave()
    script.leave()


def bridge(script: Script) -> None:
    left, right, plank = script.block(), script.block(), script.block(width=3.0)
    if isinstance(script.agent, Gripper):
        script.agent = replace(script.agent, yaw=np.pi / 2)  # to take the plank by its narrow side
    right.size[1] = left.size[1]
    script.set_out(left, np.array([-1.0, 0, 0]), [None])
    script.set_out(right, np.array([1.0, 0, 0]), [None])
    script.set_out(plank, UP * left.size, [left, right])
    script.pick_up(plank)


def bowl(script: Script, starts_inside: bool = False) -> None:
    fruit, dish = choose_fruit(script.random), choose_dish(script.random, script.rough)
    script.from_above = True
    script.places.sort(key=lambda place: abs(place[0]))
    script.set_out(dish, script.spot_on(None) * 0.85, [None])
    origin, target = (dish, None) if starts_inside else (None, dish)
    script.set_out(fruit, script.spot_on(origin), [origin])
    there_and_back = script.rough and script.random.random() < 0.3
    for goal in [target, origin][: 1 + there_and_back]:
        script.pick_up(fruit)
        script.put_down(fruit, goal)
        script.leave()


def drop(script: Script) -> None:
    (block,) = script.tower(1)
    script.tower(1)
    script.pick_up(block)
    script.drop(block)
    script.leave()


def push(script: Script) -> None:
    script.places.sort(key=lambda place: -abs(place[0]))
    (block,) = script.tower(1)
    script.push(block)
    script.leave()


def herd(script: Script) -> None:
    """Towards and away from the camera, where a slide looks most like a lift."""
    script.from_above = True
    blocks = [script.tower(1)[0] for _ in range(3)]
    for block in blocks[: script.random.randint(2, 3)]:
        angle = script.random.uniform(-0.6, 0.6) + np.pi * script.random.randrange(2)
        script.push(block, np.array([np.sin(angle), 0, np.cos(angle)]))
    script.leave()


def lower_and_lift(script: Script) -> None:
    below = script.tower(script.random.randint(1, 2))[-1]
    script.travel(script.grip_for(script.fetch(), script.spot_on(below)))
    script.wait(0.4)
    script.go(script.pose.grip + UP * 1.5, 0.5)
    script.take_away()


def hover(script: Script) -> None:
    script.travel(script.grip_on(script.tower(2)[-1]) + UP * 1.3)
    script.wait(0.8)
    script.leave()


def grasp(script: Script) -> None:
    script.grasp(script.tower(2)[-1])
    script.wait(0.6)
    script.release()
    script.leave()


def pass_in_front(script: Script) -> None:
    (block,) = script.tower(1)
    script.tower(2)
    script.pass_before(block)
    script.leave()


def carry_past(script: Script) -> None:
    (block,) = script.tower(1)
    script.fetch()
    script.pass_before(block)
    script.take_away()


SCENARIOS: dict[str, Callable[[Script], None]] = {
    "move": partial(move, height=2),
    "table_move": partial(move, height=1),
    "pick_up": partial(pick_up, height=2),
    "put_down": partial(put_down, height=1),
    "unstack": partial(pick_up, height=3),
    "stack": partial(put_down, height=2),
    "assemble": assemble,
    "disassemble": disassemble,
    "drop": drop,
    "push": push,
    "table_pick_up": partial(pick_up, height=1),
    "table_put_down": partial(put_down, height=0),
    "same_colour": same_colour,
    "there_and_back": there_and_back,
    "bridge": bridge,
    "hover": hover,
    "grasp": grasp,
    "pass_in_front": pass_in_front,
    "carry_past": carry_past,
    "bowl": bowl,
    "out_of_bowl": partial(bowl, starts_inside=True),
    "herd": herd,
    "lower_and_lift": lower_and_lift,
    "restack": restack,
    "look_alikes": partial(restack, look_alikes=True),
}
