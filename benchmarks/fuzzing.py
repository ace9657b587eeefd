"""Damaged files of every format, under caps on memory and time: python -m benchmarks.fuzzing

Each must give a table that can be exported, or an InputError. A number multiplies the files.
"""

from __future__ import annotations

import gzip
import io
import signal
import sys
import traceback
import warnings
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from random import Random

from aco_core import InputError, read_table
from aco_core.results.exports import own_sheet
from aco_core.results.writing.as_text import text_bytes
from aco_core.results.writing.as_xlsx import xlsx_bytes
from benchmarks.common import print_machine, print_table, print_target, timed
from benchmarks.dressed_tables import dressed_table
from benchmarks.odd_files import cases_across, dashed_units, hiding_workbook, timed_variables

Case = Callable[[], str]
Cases = Callable[[str, int], Iterator[Case]]
CAP_BYTES, CAP_SECONDS = 2 * 2**30, 20
FILES = {
    "jumble": 6000,
    "csv": 3000,
    "json": 1500,
    "parquet": 1500,
    "npy": 1500,
    "tsp": 1000,
    "tab": 1000,
    "dashes": 500,
    "across": 1500,
    "transposed": 3000,
}
# These cost a process for each file.
FILES |= {"xlsx": 200, "ods": 100, "sav": 300, "dta": 300, "hidden": 300, "times": 300}
_ODD = {
    "dashes": dashed_units,
    "across": cases_across,
    "hidden": hiding_workbook,
    "times": timed_variables,
}
_CELLS = (
    "|||1|2|3|0|-1|1.5|1,250|1e308|2019|2020|a|b|Total|Mean|Max|Source: x|# x|#|%|kg|1 kg|5 g|$1"
)
_CELLS += "|€2K|<1|2 p|1:30|true|NA|---|c|d|class|missing (9)|'=1|²|０|5'1|."
_CELLS += "|34.1S|9°W|2 DR|6.0万|10万+|-2147483648|1.7976931348623157e308"
_CELLS += "|<LOD|ND|n.d. (<1)|x|✓|a, b|b; c (d, e)|['a']|Row Labels|wind direction|lon|359|EU"
_SPLINTERS = [
    b"\xff\xff\xff\x7f",
    b"\x00\x00\x00\x00",
    b"\xff" * 8,
    b"9" * 12,
    b"1e999",
    b"\n",
    b'"',
]
_SPLINTERS += [b"Total", b"-", b":", b"#", b",", b"\t", b"[", b"{}", b"null", b" kg", b"<", b"%"]


def damaged(content: bytes, random: Random) -> bytes:
    """Mostly inside its archive, where no checksum would catch it first."""
    if content.startswith(b"\x1f\x8b") and random.random() < 0.8:
        return damaged(gzip.decompress(content), random)
    if content.startswith(b"PK") and random.random() < 0.7:
        packed = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
            victim = random.choice(old.namelist())
            for name in old.namelist():
                new.writestr(
                    name, damaged(old.read(name), random) if name == victim else old.read(name)
                )
        return packed.getvalue()
    for _ in range(random.randint(1, 4)):
        at = random.randint(0, random.choice([min(len(content), 300), len(content)]))
        new_bytes = random.choice(
            [random.randbytes(random.randint(0, 2)), random.choice(_SPLINTERS)]
        )
        removed = random.choice([len(new_bytes)] * 6 + [0, 1, 30, len(content)])
        content = content[:at] + new_bytes + content[at + removed :]
    return content


def jumble(random: Random) -> bytes:
    """Rows of the cells that the search for a table goes by, in no sensible order."""
    cells, width = random.sample(_CELLS.split("|"), random.randint(2, 10)), random.randint(1, 6)
    widths = random.choices([width] * 8 + [0, 1, width + 1], k=random.choice([1, 2, 3, 5, 9, 400]))
    separator = random.choice(",;\t ")
    return "\n".join(separator.join(random.choices(cells, k=n)) for n in widths).encode()


def damaged_files(kind: str, count: int) -> Iterator[bytes]:
    if kind in ("jumble", "transposed"):
        yield from map(jumble, map(Random, range(count)))
        return
    sources = [
        _ODD[kind](Random(n)) if kind in _ODD else bytes(dressed_table(n, kind).source)
        for n in range(20)
    ]
    for random in map(Random, range(count)):
        whole = kind in _ODD and random.random() < 0.4  # damage seldom lets the odd values through
        yield _ODD[kind](random) if whole else damaged(random.choice(sources), random)


def outcome(content: bytes, transpose: bool | None = None) -> str:
    try:
        table = read_table(content, transpose=transpose)
        sheet = own_sheet(table)
        text_bytes(sheet, ",")
        xlsx_bytes({"table": sheet})
        table.to_dataset()
    except InputError:
        return "refused"
    return "read"


def cases(kind: str, count: int) -> Iterator[Case]:
    transpose = True if kind == "transposed" else None
    return (partial(outcome, content, transpose) for content in damaged_files(kind, count))


def _give_up(*_: object) -> None:
    raise KeyboardInterrupt(f"over {CAP_SECONDS} s")  # which no parser catches


def _fuzz(make: Cases, kind: str, files: int) -> tuple[Counter[str], float]:
    import resource  # tests import this module on Windows too

    resource.setrlimit(resource.RLIMIT_DATA, (CAP_BYTES, CAP_BYTES))
    signal.signal(signal.SIGALRM, _give_up)
    warnings.simplefilter("error", RuntimeWarning)
    outcomes, slowest = Counter[str](), 0.0
    for seed, case in enumerate(make(kind, files)):
        signal.alarm(CAP_SECONDS)
        try:
            found, seconds = timed(case)
            slowest = max(slowest, seconds)
        except (Exception, KeyboardInterrupt):
            found = "failed"
            print(f"{kind}, seed {seed}: {traceback.format_exc(limit=-2)}")
        signal.alarm(0)
        outcomes[found] += 1
    return outcomes, slowest


def fuzz_all(make: Cases, files: dict[str, int]) -> int:
    """Prints the outcomes for each kind of file, and returns how many failed."""
    with ProcessPoolExecutor(2, get_context("spawn"), max_tasks_per_child=1) as pool:
        found = dict(zip(files, pool.map(partial(_fuzz, make), files, files.values()), strict=True))
    print_table(
        ["format", "read", "refused", "failed", "slowest, s"],
        [
            [kind, n["read"], n["refused"], n["failed"], f"{s:.1f}"]
            for kind, (n, s) in found.items()
        ],
    )
    return sum(outcomes["failed"] for outcomes, _ in found.values())


def main() -> None:
    print_machine()
    times = float(sys.argv[1]) if sys.argv[1:] else 1
    failed = fuzz_all(cases, {kind: int(n * times) for kind, n in FILES.items()})
    print_target(f"nothing but a table or an InputError ({failed} others)", not failed)


if __name__ == "__main__":
    main()
