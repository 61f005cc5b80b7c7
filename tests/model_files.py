"""Changed copies of the reference girder's file."""

import pytest
from beams import REFERENCE

import strandext as sx

GIRDER = (REFERENCE / "girder.toml").read_text()


def retyped(changes, text=GIRDER):
    """The text with the first occurrence of each key replaced."""
    for old, new in changes.items():
        assert old in text
        text = text.replace(old, new, 1)
    return text


def problems(changes, text=GIRDER):
    """The message for each faulty field."""
    with pytest.raises(sx.InputError) as caught:
        sx.loads(retyped(changes, text))
    return dict(caught.value.problems)
