"""add_member with stock objects, against the core. It may be three times the core's 1 % out."""

import numpy as np
import pytest
from beams import REFERENCE
from opensees_scripts import empty_model, new_pattern, ops, set_analysis  # noqa: F401

import strandext as sx
import strandext_opensees as sxo
from strandext.model.units import FORCE, LENGTH, STRESS

GIRDER = sx.load(REFERENCE / "girder.toml").edit(
    {"member.elements": None, "concrete.beam.fci": 40.0, "stages[1].displacement": 10.0}
)


def push(member, node, dof, distance, steps):
    set_analysis("DisplacementControl", node, dof, distance / steps, tolerance=1e-7)
    for _ in range(steps):
        assert ops.analyze(1) == 0
        member.update_bond()
    return ops.getLoadFactor(1)


@pytest.mark.parametrize(("units", "angle"), [("N-mm", 0.0), ("kip-in", 35.0)])
def test_release_at_any_slope_and_in_any_units(units, angle):
    core = sx.run(GIRDER).stages[0]
    girder = sxo.add_member(GIRDER, (5.0, 7.0), angle=angle, units=units, objects="stock")
    ops.fix(girder.left, 1, 1, 0)
    ops.fix(girder.right, 0, 1, 0)
    girder.release()
    stress = [np.interp(girder.node_x[-1] / 2, girder.x, row) for row in girder.tendon_stress()]
    expected = [tendon.stress / STRESS.scale(units) for tendon in core.tendons]
    assert stress == pytest.approx(expected, rel=1.5e-3)
    expected = np.array([tendon.end_slip for tendon in core.tendons]) / LENGTH.scale(units)
    assert girder.end_slip() == pytest.approx(expected, rel=0.03)


def test_a_push_beside_the_users_own_objects():
    ops.uniaxialMaterial("Elastic", 1, 7.0)
    ops.geomTransf("Linear", 1)
    model = GIRDER.edit({"concrete.beam.unit_weight": None, "stages[0].supports": [125.0, 11875.0]})
    girder = sxo.add_member(model, objects="stock")
    ops.fix(girder.node(125.0), 1, 1, 0)
    ops.fix(girder.node(11875.0), 0, 1, 0)
    with pytest.raises(sx.InputError, match="made anew"):
        _ = girder.elements
    girder.release()
    assert set(girder.elements) <= set(ops.getEleTags())
    new_pattern()
    ops.load(girder.node(4000.0), 0.0, -1.0, 0.0)
    load = push(girder, girder.node(4000.0), 2, -10.0, 5)
    assert load == pytest.approx(sx.run(model).stages[1].peak_load, rel=0.03)
    assert girder.limit() is None
    ops.reset()
    with pytest.raises(sx.InputError, match="cannot be reset"):
        girder.release()


def test_pull_out():
    block = sxo.add_member(sx.load(REFERENCE / "pullout.toml"), units="kip-in", objects="stock")
    ops.fix(block.left, 1, 1, 1)
    new_pattern()
    block.pull(1.0, "right")
    load = push(block, *block.tendon_end("right"), 0.15, 100)
    assert load * FORCE.scale("kip-in") == pytest.approx(111_270, rel=0.015)


def test_a_deck_is_cast():
    deck = {"name": "deck", "concrete": "beam", "rectangle": [1500.0, 150.0], "y": 711.2}
    model = GIRDER.edit(
        {
            "concrete.beam.unit_weight": None,
            "parts": (*GIRDER.parts, deck),
            "stages": [{"type": "release"}, {"type": "cast", "part": "deck"}],
        }
    )
    girder = sxo.add_member(model, objects="stock", nodes_at=[6000.0])
    ops.fix(girder.left, 1, 1, 0)
    ops.fix(girder.right, 0, 1, 0)
    girder.release()
    girder.cast("deck")
    camber = sx.run(model).stages[1].camber
    assert ops.nodeDisp(girder.node(6000.0), 2) == pytest.approx(camber, rel=0.03)
