"""Saved runs that are damaged or forged."""

import io
import json
import zipfile

import pandas as pd
import pyarrow as pa
import pytest
from pyarrow import parquet

from aco_core import Colony, InputError, Params, load_dataset, open_run
from aco_core.results.run import Run
from aco_core.results.saved_run import run_bytes
from benchmarks.fuzzing_saved import cases


def saved(name):
    data = load_dataset(name)
    colony = Colony(data.points, Params(data.k, ants=2, max_iterations=1))
    return run_bytes(Run.of(data, colony.run(), colony.snapshot().pheromone))


def changed(member, change, name="iris", packing=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(saved(name))) as old, zipfile.ZipFile(packed, "w") as new:
        for part in old.namelist():
            new.writestr(
                part, change(old.read(part)) if part == member else old.read(part), packing
            )
    return packed.getvalue()


def one_text_repeated(_):
    column = pa.DictionaryArray.from_arrays(pa.array([0] * 100_000), pa.array(["x" * 20_000]))
    packed = io.BytesIO()
    parquet.write_table(pa.table({"text": column}), packed, store_schema=False)
    return packed.getvalue()


@pytest.mark.parametrize(
    ("member", "change", "message"),
    [
        ("table.parquet", one_text_repeated, "unpacks to more than"),
        ("spelled.parquet", one_text_repeated, "unpacks to more than"),
        ("spelled.parquet", lambda _: pd.DataFrame({"z": ["1"] * 150}).to_parquet(), "spelled"),
        ("labels.npy", lambda content: content.replace(b"), }", b"    "), "is broken"),
        ("labels.npy", lambda content: content.replace(b"(150,)", b"(9**9,)"), "is broken"),
        ("centroids.npy", lambda content: content[:-8], "cut off"),
    ],
)
def test_it_is_refused_when_opened(member, change, message):
    with pytest.raises(InputError, match=message):
        open_run(changed(member, change))


def test_a_packing_without_bounds_is_refused():
    with pytest.raises(InputError, match="unusual way"):
        open_run(changed("", None, packing=zipfile.ZIP_BZIP2))


@pytest.mark.parametrize("claim", ["iris", "s1"])
def test_a_name_is_believed_only_with_its_table(claim):
    def renamed(content):
        manifest = json.loads(content)
        manifest["set"] |= {"name": claim, "reference_w": 1.0}
        return json.dumps(manifest)

    data = open_run(changed("run.json", renamed, "wine")).data
    assert (data.name, data.reference_w, data.credit) == (None, None, "")
    assert "not that built-in set" in data.table.notes[0]
    true = open_run(changed("run.json", renamed, "iris")).data
    assert true.reference_w == (load_dataset("iris").reference_w if claim == "iris" else None)


@pytest.mark.parametrize("kind", ["saved run", "sweep file", "search file"])
def test_damage_gives_a_usable_file_or_an_input_error(kind, monkeypatch):
    monkeypatch.setattr("benchmarks.fuzzing_saved.OPENING_SECONDS", float("inf"))
    assert {case() for case in cases(kind, 40)} == {"read", "refused"}
