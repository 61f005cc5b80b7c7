"""Known bond is recovered from noisy readings that another method made."""

import tomllib

import numpy as np
import pytest
from beams import REFERENCE
from model_files import GIRDER
from slipping_strand import pullout, transfer

import strandext as sx
from strandext import lab
from strandext.lab import fitting
from strandext.model.bond_presets import wire_bond

PRISM = sx.load(REFERENCE / "transfer.toml")
BLOCK = sx.load(REFERENCE / "pullout.toml")


def noisy(values, scatter, count=None, seed=0):
    random = np.random.default_rng(seed)
    return values * np.exp(random.normal(0, scatter, count or np.shape(values)))


def assert_recovers(calibration, rel, **truth):
    assert calibration.converged
    assert [each.name for each in calibration.parameters] == list(truth)
    for each in calibration.parameters:
        assert each.interval[0] < truth[each.name] < each.interval[1]
        assert each.value == pytest.approx(truth[each.name], rel=rel)


@pytest.mark.parametrize("quality", [0.5, 3.0])
def test_exact_readings_give_the_exact_quality(quality):
    length, draw_in, _ = transfer(quality)
    for reading in (lab.TransferLength(values=length), lab.DrawIn(values=draw_in)):
        calibration = lab.calibrate(PRISM, reading)
        assert_recovers(calibration, 0.01, quality=quality)
        assert "29 % is assumed" in calibration.warnings[0]


def test_transfer_lengths_and_draw_ins_together():
    length, draw_in, _ = transfer(1.7)
    lengths = lab.TransferLength(values=noisy(length, 0.2, 12))
    draw_ins = lab.DrawIn(values=noisy(draw_in, 0.05, 12, seed=1))
    both = lab.calibrate(PRISM, lengths, draw_ins)
    assert_recovers(both, 0.04, quality=1.7)
    assert np.ptp(both.parameters[0].interval) < 0.1 * 1.7  # the better readings weigh more


@pytest.mark.parametrize(("end", "scale"), [("left", -3e-4), ("right", 300.0)])
def test_surface_strains(end, scale):
    length, _, share = transfer(1.4)
    x = np.arange(125.0, 1500.0, 25.0)
    gauged = share(x[:, None] + np.linspace(-99, 99, 100)).mean(axis=1)
    strain = scale * (gauged + np.random.default_rng(2).normal(0, 0.015, len(x)))
    readings = lab.SurfaceStrains(x=x, strain=strain, gauge_length=200, end=end)
    calibration = lab.calibrate(PRISM, readings)
    assert_recovers(calibration, 0.04, quality=1.4)
    (zone,) = calibration.measurements[0].zones
    assert zone.transfer_length == pytest.approx(length, rel=0.1)


@pytest.mark.parametrize("at", ["free", "loaded"])
def test_two_parameters_from_a_load_slip_curve(at):
    free = np.linspace(0.2, 6, 40)
    load, loaded = np.transpose([pullout(0.8, 0.25, 900, slip) for slip in free])
    slip = free if at == "free" else loaded + load * 200 / (140 * 196_500)
    curve = lab.LoadSlip(slip=slip, load=noisy(load, 0.02), at=at)
    calibration = lab.calibrate(BLOCK, curve, fit=["quality", "slip_hardening"])
    assert_recovers(calibration, 0.1, quality=0.8, slip_hardening=0.25)


@pytest.mark.parametrize(
    ("test", "length", "slip"), [("A1081", 16 * 25.4, 2.54), ("Moustafa", 18 * 25.4, 20.9)]
)
def test_standard_pull_out_values(test, length, slip):
    force, _ = pullout(0.9, 0.4, length, slip)  # 20.9 mm at the free end is 0.9 in at the jack
    values = lab.PulloutValue(test=test, values=noisy(force, 0.05, 6))
    calibration = lab.calibrate(PRISM, values)
    assert_recovers(calibration, 0.05, quality=0.9)
    assert "has not been checked" in calibration.warnings[0]


def test_wire_takes_the_law_that_was_fitted_to_prisms():
    values = lab.PulloutValue(test="A1096", values=["19 kN", "20 kN", "21 kN"])
    calibration = lab.calibrate(PRISM.edit({"concrete.prism.fc": 30}).to_units("kip-in"), values)
    law = calibration.model.to_units("N-mm").to_dict()["bond"]["bright"]
    expected = wire_bond(20e3)
    assert law.pop("law") == expected.pop("law")
    assert law == pytest.approx(expected, rel=1e-3)
    assert any("5.32 mm wire" in warning for warning in calibration.warnings)


def test_a_constant_stress_in_other_units_and_ready_to_paste():
    model = PRISM.edit({"bond.bright": {"law": "constant", "stress": 9.0}}).to_units("lb-in")
    calibration = lab.calibrate(model, lab.TransferLength(values="0.8 m"), fit="Stress")
    psi = 0.95 * 140 * 1340.37 / (np.pi * 15.24 * 800) * 145.0377
    assert_recovers(calibration, 0.01, stress=psi)
    pasted = sx.Model(**model.to_dict() | tomllib.loads(calibration.to_toml()))
    assert pasted == calibration.model


def test_intervals_cover_the_truth_95_times_in_100():
    x, hits = np.linspace(1, 5, 6), 0
    for seed in range(200):
        logs = np.log(noisy(2 * x**0.5, 0.1, seed=seed))
        found = fitting.fit(
            lambda p, logs=logs: [np.log(p[0] * x ** p[1]) - logs], 2, [fitting.Noise(None, 0.3)]
        )
        hits += abs(np.log(found.factors[0] / 2)) < np.log(found.spread[0])
    assert 181 <= hits <= 198  # three standard deviations of the binomial


def test_readings_that_disagree_are_called_out():
    readings = lab.TransferLength(values=transfer(1)[0]), lab.DrawIn(values=transfer(2)[1])
    assert any("misses the" in warning for warning in lab.calibrate(PRISM, *readings).warnings)


LENGTH = lab.TransferLength(values=[500, 520, 480])


@pytest.mark.parametrize(
    ("model", "reading", "options", "message"),
    [
        (PRISM, LENGTH, {"fit": ["quality", "friction"]}, "do not determine .* fit fewer"),
        (PRISM, LENGTH, {"fit": "qualty"}, "did you mean 'quality'"),
        (PRISM, LENGTH, {"bond": "rusty"}, "no tendon's bond named"),
        (PRISM, lab.TransferLength(values=0.5), {}, "check them, and their units"),
        (PRISM, lab.TransferLength(values=9000), {}, "check them, and their units"),
        (PRISM, lab.DrawIn(values=1, tendon=3), {}, "not a group"),
        (PRISM, lab.DrawIn(values=1, stage=3), {}, "release or an age"),
        (PRISM, lab.LoadSlip(slip=[1, 2], load=[1, 2], at="free"), {}, "no pullout stage"),
        (PRISM, lab.PulloutValue(test="A1096", values=9e3), {"fit": "pitch"}, "whole law"),
        (sx.loads(GIRDER), lab.PulloutValue(test="A1081", values=1e6), {}, "would break"),
        (PRISM.edit({"bond.bright": {"law": "perfect"}}), LENGTH, {}, "nothing to fit"),
    ],
)
def test_refusals(model, reading, options, message):
    with pytest.raises(sx.InputError, match=message):
        lab.calibrate(model, reading, **options)
