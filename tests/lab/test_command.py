import json
import tomllib

import numpy as np
import openpyxl
import pytest
from beams import REFERENCE
from slipping_strand import pullout, transfer

from strandext.cli import main

PRISM = str(REFERENCE / "transfer.toml")


@pytest.fixture
def calibrate(capsys):
    def calibrate(*words, model=PRISM, status=0):
        assert main(["calibrate", model, *map(str, words)]) == status
        return capsys.readouterr()

    return calibrate


def test_all_that_is_printed_can_be_pasted(calibrate):
    printed = calibrate("--transfer-length", f"{transfer(2)[0] / 25.4}in")
    law = {"law": "den-uijl", "stick_slip": 0.002, "quality": pytest.approx(2, rel=0.01)}
    assert tomllib.loads(printed.out) == {"bond": {"bright": law}}
    assert "95 % interval" in printed.out and "is assumed" in printed.err


def test_a_workbook_of_gauge_readings(calibrate, tmp_path):
    length, _, share = transfer(1.5)
    book = openpyxl.Workbook()
    book.active.append(["Prism 3, cast on Monday"])
    book.active.append(["Distance (in)", "Strain, east (µε)", "Strain, west (µε)"])
    for inches in range(1, 60):
        book.active.append([inches, -310 * share(inches * 25.4), -290 * share(inches * 25.4)])
    book.save(tmp_path / "gauges.xlsx")
    found = json.loads(calibrate("--strains", tmp_path / "gauges.xlsx", "--json").out)
    assert found["parameters"][0]["value"] == pytest.approx(1.5, rel=0.01)
    assert found["measurements"][0]["zones"][0]["transfer_length"] == pytest.approx(
        length, rel=0.01
    )


def test_a_curve_of_a_standard_test(calibrate, tmp_path):
    rows = [f"{s:.2f};{pullout(1.2, 0.4, 406.4, s)[0] / 1e3:.2f}" for s in np.linspace(0, 3, 16)]
    text = "\r\n".join(["Free-end slip [mm];Force [kN]", *rows]).replace(".", ",")
    (tmp_path / "curve.csv").write_text(text, encoding="utf-16")
    printed = calibrate("--load-slip", tmp_path / "curve.csv", "--test", "a1081")
    assert tomllib.loads(printed.out)["bond"]["bright"]["quality"] == pytest.approx(1.2, rel=0.01)


def test_development_length_alone(calibrate):
    printed = calibrate(
        "--development-length", "--json", model=str(REFERENCE / "bond-failure.toml")
    )
    found = json.loads(printed.out)["development"]
    assert found["development_length"] == pytest.approx(1728, rel=0.02)  # by statics


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "needs --transfer-length or"),
        ("--pullout 9kip", "--pullout: needs --test"),
        ("--draw-in 2 --gauge-length 8in", "--gauge-length: needs --strains"),
        ("--draw-in 2kN", "--draw-in: '2kN' is not a length"),
        ("--draw-in nan", "--draw-in: should be a finite number"),
        ("--draw-in 2 --scatter 10", "--scatter: should be at most 1"),
        ("--strains absent.csv", "absent.csv: cannot be read"),
    ],
)
def test_bad_input(calibrate, words, message):
    printed = calibrate(*words.split(), status=2)
    assert message in printed.err and not printed.out


def test_a_slip_column_must_say_which_end(calibrate, tmp_path):
    (tmp_path / "curve.csv").write_text("slip,load\n1,2\n2,3\n")
    assert "free end slip" in calibrate("--load-slip", tmp_path / "curve.csv", status=2).err
