"""The counterfactual SUPPORTS of the paper's Figure 9."""

from leonard.physics.stability import Interpretation, Mechanics, rigidly_attached
from leonard.values.models import Support


def supports(interpretation: Interpretation, mechanics: Mechanics) -> tuple[Support, ...]:
    """X supports Y if Y is not grounded, and something falls when X is taken away while
    everything is grounded but Y and what is rigidly attached to it."""
    found = []
    for body in interpretation.bodies:
        if body in interpretation.grounded:
            continue
        loose = rigidly_attached([body], interpretation.links)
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
