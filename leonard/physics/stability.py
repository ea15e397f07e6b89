"""Stability as a linear program.

Each free body gets a velocity. Joints are equalities on the velocities, and contacts are
inequalities. If some velocities lower the potential energy, they are an escape: a way to fall.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from leonard.common.errors import LeonardError
from leonard.physics.bodies import Body, Floats
from leonard.physics.contacts import Contact, joint_point, resting_contact, touching_contact

DEFAULT_FRICTION = 0.6
"""About that of wood on wood. With none, a tower that leans by one degree falls."""

_SLOWEST_FALL = 1e-3
"""Of the fastest speed allowed. A slower fall is rounding in the outlines: a balance."""

_STILL = 1e-6
"""A speed that is zero to the solver."""

_SOLVER_OPTIONS = ({"threads": 1, "presolve": "off"}, {"presolve": "off"}, {"presolve": "on"})
"""Tried in turn. HiGHS refuses a number of threads other than the one that it first ran with."""

_DOWN = np.array([0.0, 1.0, 0.0])

Kind = Literal["rigid", "revolute", "same_layer", "rests_on"]

Escape = Mapping[Body, Floats]
"""For each body that moves: its speed right, its speed down, and its spin times its radius."""


class Link(NamedTuple):
    """An assertion about two bodies that limits how they can move."""

    kind: Kind
    first: Body
    second: Body


@dataclass(frozen=True)
class Interpretation:
    bodies: tuple[Body, ...]
    grounded: frozenset[Body]
    links: tuple[Link, ...]


class Mechanics:
    """Answers questions of stability, and remembers them by the exact poses of the bodies."""

    def __init__(self, tolerance: float, friction: float, side_on: bool = False) -> None:
        self.tolerance = tolerance
        self.friction = friction
        self.side_on = side_on
        self._rows: dict[Link, dict[Body, Floats]] = {}
        self._escapes: dict[tuple[tuple[Body, ...], tuple[Link, ...]], list[Escape]] = {}

    def escapes(self, interpretation: Interpretation) -> list[Escape]:
        """Independent ways in which things fall. There is none if the interpretation is stable."""
        fixed = rigidly_attached(interpretation.grounded, interpretation.links)
        free = [b for b in interpretation.bodies if b not in fixed and b.corners is not None]
        found = []
        for group in _groups(free, interpretation.links):
            members = set(group)
            links = tuple(k for k in interpretation.links if k[1] in members or k[2] in members)
            if (group, links) not in self._escapes:
                self._escapes[group, links] = self._find_escapes(group, links)
            found += self._escapes[group, links]
        return found

    def blocks(self, link: Link, escape: Escape) -> bool:
        """Whether the link forbids the escape."""
        if link.first not in escape and link.second not in escape:
            return False
        return bool(self._slack(link, escape).min() < -_STILL)

    def _find_escapes(self, group: tuple[Body, ...], links: tuple[Link, ...]) -> list[Escape]:
        free_fall = dict.fromkeys(group, _DOWN)
        if not any(self.blocks(link, free_fall) for link in links):
            return [free_fall]
        if len(group) == 1 and any(self._is_pedestal(link, group[0]) for link in links):
            return []
        motion = self._fastest_fall(group, links)
        # Parts that fall without pressing on each other are separate, and sharper, escapes.
        taut = [link for link in links if self._slack(link, motion).min() < _STILL]
        parts = [{body: motion[body] for body in part} for part in _groups(list(motion), taut)]
        lightest = min(body.mass for body in group)
        falling = [
            part
            for part in [*parts, motion]
            if sum(body.mass * speed[1] for body, speed in part.items()) > _SLOWEST_FALL * lightest
            and not any(self.blocks(link, part) for link in links)
        ]
        return [*(falling[:-1] or falling)]

    def _is_pedestal(self, link: Link, body: Body) -> bool:
        """Whether the link is a level contact with an end on each side of the body's centre."""
        if link.kind != "rests_on" or link.first is not body:
            return False
        rows = self._constraint(link)[body]
        level = abs(rows[:, 0].sum()) < _STILL and rows[0, 1] < 0
        return bool(level and rows[:2, 2].sum() * rows[2:, 2].sum() < 0)

    def _fastest_fall(self, group: tuple[Body, ...], links: tuple[Link, ...]) -> dict[Body, Floats]:
        import pulp  # a run with nothing stacked never needs it

        problem = pulp.LpProblem("fall", pulp.LpMaximize)
        speeds = {
            body: [problem.add_variable(f"{axis}{number}", -1, 1) for axis in "xyw"]
            for number, body in enumerate(group)
        }
        heaviest = max(body.mass for body in group)
        problem += pulp.LpAffineExpression([(speeds[b][1], b.mass / heaviest) for b in group])
        for link in links:
            sides = [(speeds[b], rows) for b, rows in self._constraint(link).items() if b in speeds]
            variables = [variable for side, _ in sides for variable in side]
            for row in np.hstack([rows for _, rows in sides]).tolist():
                problem += pulp.LpAffineExpression(list(zip(variables, row, strict=True))) >= 0
        for options in _SOLVER_OPTIONS:
            problem.solve(pulp.HiGHS(msg=False, mip=False, **options))
            if problem.sol_status == pulp.LpSolutionOptimal:
                break
        else:
            names = ", ".join(body.name for body in group)
            status = problem.solverModel.modelStatusToString(problem.solverModel.getModelStatus())
            raise LeonardError(f"HiGHS could not tell whether {names} would fall: {status}")
        motion = {b: np.array([variable.value() or 0.0 for variable in speeds[b]]) for b in group}
        return {body: speed for body, speed in motion.items() if np.abs(speed).max() > _STILL}

    def _slack(self, link: Link, motion: Escape) -> Floats:
        terms = [rows @ motion[b] for b, rows in self._constraint(link).items() if b in motion]
        return np.sum(terms, axis=0) if terms else np.zeros(1)

    def _constraint(self, link: Link) -> dict[Body, Floats]:
        """A matrix for each body. The link holds if their products with the speeds sum to >= 0."""
        if link not in self._rows:
            points, ways = self._forbidden_approaches(link)
            self._rows[link] = {
                body: sign * _speed_along(body, points, ways)
                for body, sign in ((link.first, 1), (link.second, -1))
                if body.corners is not None
            }
        return self._rows[link]

    def _forbidden_approaches(self, link: Link) -> tuple[Floats, Floats]:
        """Points, and for each a direction against which the first body cannot move there."""
        kind, first, second = link
        if kind == "rests_on":
            return self._cones(resting_contact(first, second, self.tolerance, self.side_on))
        if kind == "same_layer":
            return self._cones(touching_contact(first, second, self.tolerance))
        seen = [body for body in (first, second) if body.corners is not None]
        if kind == "rigid":  # pinned at two points
            pins = np.array([seen[0].centre, seen[0].centre + np.array([seen[0].radius, 0])])
        else:
            pins = np.array([joint_point(first, second) if len(seen) == 2 else seen[0].centre])
        every_way = np.array([[1.0, 0], [-1, 0], [0, 1], [0, -1]])
        return np.repeat(pins, 4, axis=0), np.tile(every_way, (len(pins), 1))

    def _cones(self, contact: Contact) -> tuple[Floats, Floats]:
        """The edges of the friction cone at each end of a contact."""
        drag = self.friction * contact.normal[::-1] * (1, -1)
        edges = np.array([contact.normal + drag, contact.normal - drag]) / np.hypot(
            1, self.friction
        )
        return np.repeat(contact.ends, 2, axis=0), np.tile(edges, (2, 1))


def rigidly_attached(bodies: Iterable[Body], links: Iterable[Link]) -> set[Body]:
    """The bodies, and all that a chain of rigid joints connects to them."""
    return connected(bodies, [{first, second} for kind, first, second in links if kind == "rigid"])


def connected(bodies: Iterable[Body], pairs: Collection[set[Body]]) -> set[Body]:
    """The bodies, and all that a chain of the pairs leads to."""
    reached = set(bodies)
    while joined := [pair for pair in pairs if len(pair & reached) == 1]:
        reached.update(*joined)
    return reached


def _speed_along(body: Body, points: Floats, ways: Floats) -> Floats:
    arms = (points - body.centre) / body.radius
    return np.column_stack([ways, arms[:, 0] * ways[:, 1] - arms[:, 1] * ways[:, 0]])


def _groups(bodies: Collection[Body], links: Iterable[Link]) -> list[tuple[Body, ...]]:
    """The bodies, parted into the groups that links connect, in a repeatable order."""
    group_of = {body: [body] for body in bodies}
    for _, first, second in links:
        if first in group_of and second in group_of and group_of[first] is not group_of[second]:
            merged = group_of[first] + group_of[second]
            group_of.update(dict.fromkeys(merged, merged))
    return [tuple(group) for body, group in group_of.items() if group[0] is body]
