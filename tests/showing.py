"""Small members whose results the tests of plots, reports and files share."""

from functools import cache

from beams import REFERENCE

import strandext as sx

AWKWARD = '</title><script>alert("x")</script> $\\frac$ & _\N{GREEK SMALL LETTER SIGMA}\u6881'
"""A name that HTML and matplotlib would each misread."""


@cache
def girder():
    """Debonded, in kip-in, and pushed until it fails."""
    changes = {"stages[1].displacement": None, "stages[1].steps": None, "member.elements": 48}
    names = {"title": AWKWARD, "tendons[1].name": AWKWARD[-14:]}
    return sx.run(sx.load(REFERENCE / "girder.toml").edit(changes | names).to_units("kip-in"))


@cache
def cycled():
    """A strand that is pulled to and fro."""
    stage = {"type": "cycle", "end": "right", "cycles": 4, "displacement": [-1.0, 1.0]}
    model = sx.load(REFERENCE / "pullout.toml")
    return sx.run(model.edit({"stages": [stage], "bond.bright.wear_slip": 10.0}))


@cache
def section():
    return sx.moment_curvature(girder().model)
