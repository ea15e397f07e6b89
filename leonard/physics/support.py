"""The counterfactual SUPPORTS of the paper's Figure 9."""

from leonard.physics.bodies import Body
from leonard.physics.stability import Interpretation, Mechanics, connected, rigidly_attached
from leonard.values.models import Support


def supports(interpretation: Interpretation, mechanics: Mechanics) -> tuple[Support, ...]:
    """X supports Y if Y is not grounded, and something falls when X is taken away while
    everything is grounded but Y, what is rigidly attached to it, and what hangs from those."""
    found = []
    for body in interpretation.bodies:
        if body in interpretation.grounded:
            continue
        loose = rigidly_attached([body], interpretation.links)
        loose |= _hanging_from(loose, interpretation)
        links = [link for link in interpretation.links if loose & {link.first, link.second}]
        involved = tuple(dict.fromkeys(end for link in links for end in link[1:]))
        grounded = interpretation.grounded | (set(involved) - loose)
        for removed in involved:
            if removed is body:
                continue
            without = Interpretation(
                tuple(other for other in involved if other is not removed),
                grounded,
                tuple(link for link in links if removed not in link[1:]),
            )
            fallen = sorted(one.name for escape in mechanics.escapes(without) for one in escape)
            if fallen:
                found.append(Support(removed.name, body.name, tuple(fallen)))
    return tuple(found)


def _hanging_from(bodies: set[Body], interpretation: Interpretation) -> set[Body]:
    """What is hinged to them and reaches no ground another way. Grounded, it would hold them up."""
    hinges = [set(link[1:]) for link in interpretation.links if link.kind == "revolute"]
    if not any(hinge & bodies for hinge in hinges):
        return set()
    pairs = [set(link[1:]) for link in interpretation.links if not bodies & set(link[1:])]
    anchored = connected(set(interpretation.grounded), pairs)
    joints = [set(link[1:]) for link in interpretation.links if link.kind in ("rigid", "revolute")]
    return connected(bodies, [joint for joint in joints if not joint & (anchored - bodies)])
