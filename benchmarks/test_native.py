"""The native OpenSees engine against the same girder built by hand in OpenSees."""

import peers
import pytest
from beams import REFERENCE
from timing import report, speed_up

import strandext as sx


def test_native_engine_against_the_hand_built_girder(benchmark):
    def native():
        return sx.run(sx.load(REFERENCE / "girder.toml"), "opensees").stages[1].curve.load[-1]

    peers.opensees()
    ratio, ours, theirs = speed_up(benchmark, native, lambda: peers.opensees_girder()[1][-1], 3)
    report(benchmark, speed_up=ratio)
    assert ours == pytest.approx(theirs, rel=0.08)
    assert ratio >= 4
