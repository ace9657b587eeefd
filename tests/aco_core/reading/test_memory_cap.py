"""The cap on a parser's memory, on a system that cannot limit a process."""

import io
import threading
from contextlib import suppress

import psutil
import pytest
from xlsxwriter import Workbook

from aco_core import InputError, limits, read_table
from aco_core.reading.formats import child

CAP = 250 * limits.MB


def with_cell_at(row, column):
    content = io.BytesIO()
    with Workbook(content) as book:
        sheet = book.add_worksheet("Far")
        for line, cells in enumerate([["a", "b"], [1, 2], [3, 5]]):
            sheet.write_row(line, 0, cells)
        sheet.write(row, column, "stray")
        book.add_worksheet("Empty")
    return content.getvalue()


@pytest.fixture
def sizes(tmp_path, monkeypatch):
    """Of the child processes, as they run without `resource`, which Windows lacks too."""
    (tmp_path / "resource.py").write_text("raise ImportError")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setattr(child, "MEMORY_BYTES", CAP)
    seen, done = [0], threading.Event()

    def measure():
        while not done.wait(0.005):
            for process in psutil.Process().children(recursive=True):
                with suppress(psutil.Error):
                    if "child_jobs" in " ".join(process.cmdline()):
                        seen.append(process.memory_info().rss)

    (thread := threading.Thread(target=measure)).start()
    yield seen
    done.set()
    thread.join()


@pytest.mark.parametrize(("row", "column"), [(150_000, 200), (2000, 16_000)])
def test_a_far_cell_is_refused_at_the_cap(row, column, sizes):
    with pytest.raises(InputError, match="spans too many cells"):
        read_table(with_cell_at(row, column))
    assert max(sizes) < 2 * CAP  # it would take 1 GB; a busy machine lets it overshoot


def test_a_near_cell_is_read(sizes):
    assert read_table(with_cell_at(9, 0)).frame.values.tolist() == [[1, 2], [3, 5]]
