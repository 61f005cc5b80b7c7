"""How cost grows with the model, and where it goes."""

import time
import timeit
import tracemalloc

import numpy as np
import pytest
from beams import reference, released_and_pushed
from timing import report, speed_up

import strandext as sx
from strandext.analysis.core_engine import CoreEngine


def peak_memory(model):
    tracemalloc.start()
    sx.run(model)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


@pytest.mark.parametrize(
    "change", [{"member.elements": 960}, {"stages[1].steps": 2000}], ids=["elements", "steps"]
)
def test_ten_times_as_many(benchmark, change):
    small, large = reference("girder"), reference("girder", change)
    # Ten small runs are timed together, or one alone could slip between spells of noise.
    ten_small = lambda: [sx.run(small) for _ in range(10)][-1]  # noqa: E731
    tenths, few, many = speed_up(benchmark, ten_small, lambda: sx.run(large), 20)
    growth = 10 * tenths
    memory = peak_memory(large) / peak_memory(small)
    report(benchmark, time_growth=growth, memory_growth=memory)
    assert many.stages[1].peak_load == pytest.approx(few.stages[1].peak_load, rel=0.01)
    assert memory <= 12
    assert growth <= 12


def bulb_tee(groups):
    """Seventy strands in four rows, each of which is split into like groups."""
    tendons = [
        {
            "steel": "strand",
            "bond": "bright",
            "count": len(share),
            "y": y,
            "stress": 1396.0,
            "debond": [sleeve] * 2,
        }
        for count, y, sleeve in [(24, 60, 0), (20, 110, 2000), (16, 160, 4000), (10, 1700, 0)]
        for share in np.array_split(range(count), groups // 4)
    ]
    push = {"type": "push", "loads": [{"x": 15000.0}], "displacement": 200.0, "shear": "ignore"}
    changes = {"parts[0].shape": "Tx70", "member.length": 40e3, "concrete.beam.fc": 70.0}
    return reference("girder", changes | {"tendons": tendons, "stages[1]": push})


def test_sixteen_groups_against_four(benchmark):
    four, sixteen = bulb_tee(4), bulb_tee(16)
    growth, few, many = speed_up(benchmark, lambda: sx.run(four), lambda: sx.run(sixteen), 3)
    report(benchmark, time_growth=growth)
    assert many.stages[1].peak_load == pytest.approx(few.stages[1].peak_load, rel=1e-3)


def test_where_the_time_goes(benchmark, monkeypatch):
    """Each kernel is timed alone at the girder's last state, and weighed by its calls in a run."""
    model = reference("girder")
    run = released_and_pushed(model)
    updates, solutions = run.engine.member.work
    thick = released_and_pushed(model.edit({"member.layers": 200}))
    in_moves, move = [], CoreEngine.move

    def timed_move(*arguments):
        start = time.process_time()
        trace = move(*arguments)
        in_moves.append(time.process_time() - start)
        return trace

    def seconds(job):
        return timeit.timeit(job, number=1, timer=time.process_time)

    def kernel(run, name):
        return seconds(lambda: run.engine.member.repeat(name, 50)) / 50

    def turn():
        """All are timed together, so that they meet the same noise."""
        in_moves.clear()
        total = seconds(lambda: sx.run(model))
        update, assembly, solution = (kernel(run, name) for name in ("update", "assemble", "solve"))
        extra_layers = (thick.mesh.fibres.y.size - run.mesh.fibres.y.size) * len(run.mesh.x)
        return {
            "ns_per_layer": 1e9 * (kernel(thick, "update") - update) / extra_layers,
            "laws_and_forces": updates * update / total,
            "assembly": solutions * assembly / total,
            "solution": solutions * (solution - assembly) / total,
            "python_and_set_up": 1 - sum(in_moves) / total,
        }

    monkeypatch.setattr(CoreEngine, "move", timed_move)
    turns = benchmark.pedantic(lambda: [turn() for _ in range(40)], rounds=1)
    shares = {name: np.median([each[name] for each in turns]) for name in turns[0]}
    per_layer = shares.pop("ns_per_layer")
    report(benchmark, ns_per_layer=per_layer, updates=updates, solutions=solutions, **shares)
    assert 0.6 < sum(shares.values()) < 1.1
