"""With constant bond, statics gives the capacity at each embedment."""

import numpy as np
import pytest
from beams import REFERENCE

import strandext as sx
from strandext import lab

BEAM = sx.load(REFERENCE / "bond-failure.toml")
STRENGTH = 1.2136e8


def moment(embedment):
    """Both strands slide, and the concrete's parabola-rectangle block balances them."""
    force = 2 * 3.0 * np.pi * 15.24 * embedment
    return force * (260 - 0.416 * force / (0.8095 * 50 * 250))


EMBEDMENTS = np.arange(1000.0, 2000.0)
LENGTH = np.interp(0.98 * STRENGTH, moment(EMBEDMENTS), EMBEDMENTS)


def test_the_length_and_the_curve():
    found = lab.development_length(BEAM)
    assert found.development_length == pytest.approx(LENGTH, rel=0.02)
    assert found.strength == pytest.approx(STRENGTH, rel=0.01)
    expected = np.minimum(moment(found.embedment), STRENGTH)
    assert found.peak_moment == pytest.approx(expected, rel=0.02)
    assert (found.failure_mode[0], found.failure_mode[-1]) == ("bond", "crushing")
    assert not found.warnings


def test_it_counts_from_the_sleeve_of_the_end_asked_for():
    sleeved = BEAM.edit({"tendons[0].debond": [0, 600], "stages[1].supports": [100, 7300]})
    found = lab.development_length(sleeved.to_units("kip-in"), end="right", points=4)
    assert found.development_length == pytest.approx(LENGTH / 25.4, rel=0.02)


def test_bond_too_poor_for_the_span():
    found = lab.development_length(
        BEAM.edit({"bond.strand.stress": 1.0, "stages[1]": None}), points=2
    )
    assert found.development_length is None
    assert "even at mid-span" in found.warnings[0]


def test_an_elastic_member_has_no_strength_to_reach():
    with pytest.raises(sx.InputError, match="neither crushes nor ruptures"):
        lab.development_length(sx.load(REFERENCE / "transfer.toml"))


def test_a_section_has_no_development_length():
    with pytest.raises(sx.InputError, match="needs tendons and a release"):
        lab.development_length(sx.load(REFERENCE / "section.toml"))
