from itertools import combinations

import shapely

from leonard.report.tags import TAG_HEIGHT, place_tags

SIZE, EM, WIDTH = (640, 480), 10, 50


def brick(x, y):
    return (x, y), (x + 60, y), (x + 60, y + 30), (x, y + 30)


def boxes(outlines, before=()):
    tags = place_tags(outlines, dict.fromkeys(outlines, WIDTH), dict(before), SIZE, EM)
    return tags, {
        name: shapely.box(tag.x, tag.y, tag.x + tag.width, tag.y + TAG_HEIGHT * EM)
        for name, tag in tags.items()
    }


def test_in_a_wall_each_tag_is_by_its_own_brick_and_on_no_other():
    wall = {f"{x} {y}": brick(60 * x, 390 + 30 * y) for x in range(4) for y in range(3)}
    _, placed = boxes(wall)
    for name, box in placed.items():
        assert shapely.box(0, 0, *SIZE).covers(box)
        assert min(wall, key=lambda other: shapely.Polygon(wall[other]).distance(box)) == name
    assert not any(one.intersects(other) for one, other in combinations(placed.values(), 2))


def test_a_tag_stays_on_the_side_that_it_was_driven_to():
    tags, driven = boxes({"a": brick(200, 200), "b": brick(262, 200)})
    _, later = boxes({"a": brick(200, 200)}, tags)
    _, fresh = boxes({"a": brick(200, 200)})
    assert later["a"] == driven["a"] != fresh["a"]
