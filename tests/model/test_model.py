import copy
import pickle
from typing import get_args

import numpy as np
import pytest
from beams import REFERENCE
from model_files import GIRDER

import strandext as sx
from strandext.model.units import Units

FILES = sorted(REFERENCE.glob("*.toml"))


@pytest.fixture(scope="module")
def girder():
    return sx.loads(GIRDER)


def leaves(value):
    if hasattr(value, "__dict__"):
        value = {key: item for key, item in vars(value).items() if not key.startswith("_")}
    if isinstance(value, dict | tuple):
        items = value.values() if isinstance(value, dict) else value
        return [leaf for item in items for leaf in leaves(item)]
    return [value] if isinstance(value, float) else []


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_round_trips(path):
    model = sx.load(path)
    assert sx.loads(model.to_toml()) == sx.Model(**model.to_dict()) == model
    assert pickle.loads(pickle.dumps(model)) == copy.deepcopy(model) == model


@pytest.mark.parametrize("units", get_args(Units))
@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_every_unit_system_describes_the_same_member(path, units):
    model = sx.load(path)
    converted = sx.loads(model.to_units(units).to_toml())
    assert leaves(converted._layout) == pytest.approx(leaves(model._layout), rel=1e-11)


def test_conversion_against_known_factors(girder):
    model = girder.to_units("KIP-IN")
    assert model.member.length == pytest.approx(12000 / 25.4)
    assert model.concrete["beam"].fc == pytest.approx(55 / 6.894757)


def test_objects_with_their_own_units_take_the_models():
    model = sx.Model(
        units="kip-in",
        concrete={"c": sx.Concrete(fc="5500 psi")},
        parts=[sx.Part(concrete="c", rectangle=("1 ft", 24))],
        member=sx.Member(length="54'-6\""),
    )
    found = model.concrete["c"].fc, *model.parts[0].rectangle, model.member.length
    assert found == (5.5, 12, 24, 654)


def test_a_model_is_frozen(girder):
    with pytest.raises(ValueError, match="frozen"):
        girder.member.length = 1.0
    with pytest.raises(TypeError, match="frozen"):
        girder.concrete["other"] = sx.Concrete(fc=30)
    with pytest.raises(TypeError):
        girder.tendons[0] = girder.tendons[1]


def test_a_model_does_not_share_the_data_it_came_from(girder):
    data = girder.to_dict()
    model = sx.Model(**data)
    data["concrete"]["beam"]["fc"] = data["tendons"][1]["debond"][0] = 1
    assert model == girder


def test_edit_changes_a_copy(girder):
    edited = girder.edit(
        {
            "Concrete.Beam.FC": "60 MPa",
            "tendons[1].debond": np.array([900, 900]),
            "tendons[0].count": np.int64(6),
            "tendons[-1]": None,
            "bond.bright.quality": 1.3,
        }
    )
    assert edited._layout.regions[0].concrete.mature.fc == 60
    assert [group.count for group in edited._layout.groups] == [6, 2, 2]
    assert edited._layout.groups[1].debond == (900, 900)
    assert edited._layout.groups[0].bond.quality == 1.3
    assert girder == sx.loads(GIRDER)


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("tendons[9].y", "has no item 9"),
        ("concrete.baem.fc", "did you mean 'beam'"),
        ("member.length.x", "shorten the path"),
        ("member.lenght", "did you mean 'length'"),
        ("tendons[0].y", "outside the concrete"),
    ],
)
def test_edit_refuses(girder, path, message):
    with pytest.raises(sx.InputError, match=message):
        girder.edit({path: 5000})


@pytest.mark.parametrize("path", ["concrete.beam.fcc", "member.lenght"])
def test_removing_a_misspelt_key_is_refused(girder, path):
    with pytest.raises(sx.InputError, match="did you mean"):
        girder.edit({path: None})
