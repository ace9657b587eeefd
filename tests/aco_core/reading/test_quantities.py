"""Numbers with a unit, a currency, a flag or a bound."""

import numpy as np
import pandas as pd
import pytest

from aco_core import read_table

NAN = np.nan


def column(cells, name="v", **options):
    frame = pd.DataFrame({"n": range(len(cells.split("|"))), name: cells.split("|")})
    return read_table(frame.to_csv(index=False).encode(), header=1, **options)


@pytest.mark.parametrize(
    ("cells", "values", "note"),
    [
        ("2.400,50 EUR|75,00 EUR", [2400.5, 75], "took “2.400,50 EUR” as 2400.5"),
        ("CHF 2'400.50|CHF 12.–", [2400.5, 12], "without the unit"),
        ("1.200,- €|-80,50 €|15 EUR", [1200, -80.5, 15], "without the unit"),
        ("Rs.500|Rs. 1,20,000|₹7.5", [500, 120_000, 7.5], "without the unit"),
        (" $2,400.00 | $-   | $(7.00)|($3.50)|-$2", [2400, 0, -7, -3.5, -2], "“$-” as 0"),
        ("€1.1M|€450K|€900", [1_100_000, 450_000, 900], "“€1.1M” as 1100000"),
        ("2,5 Mio. €|300 Tsd. €|12k€", [2_500_000, 300_000, 12_000], "Multiplied"),
        ("1.5k|2.1m|870", [1500, 2_100_000, 870], "Multiplied"),
        ("1.8m|2m", [1.8, 2], "without the unit"),
        ("293 K|301 K", [293, 301], "without the unit"),
        ("2.5 kg|3kg|4 KG", [2.5, 3, 4], "“2.5 kg” as 2.5"),
        ("2.5 kg|800 g|3 kg", [2.5, 0.8, 3], "“800 g” as 0.8 kg"),
        ("20 °C|68 °F|-5°C", [20, 20, -5], "Converted"),
        ("90 s|2 min|30 s", [90, 120, 30], "Converted"),
        ("2h|45m|3h", [2, 0.75, 3], "Converted"),
        ("85 m²|120 m2", [85, 120], "without the unit"),
        ("1 star|4 stars|5 stars", [1, 4, 5], "without the unit"),
        ("5.2 mmol/L|4.8 mmol/L", [5.2, 4.8], "without the unit"),
        ("0.12|0.3|15%", [0.12, 0.3, 0.15], "“15%” as 0.15"),
        ("70|80|75 kg", [70, 80, 75], "Only some cells"),
        ("70|80|75000 g", [70, 80, NAN], "missing: “75000 g” in row 3"),
        ("7.5 b|: |8.1 ep|: c|9", [7.5, NAN, 8.1, NAN, 9], "“7.5 b” as 7.5"),
        ("70|68|72|165cm|6ft|71", [70, 68, 72, NAN, NAN, 71], "missing: “165cm”"),
        ("7.5b|8.25p|9", [7.5, 8.25, 9], "flags"),
        ("5 s|3 d|4", [5, 3, 4], "flags"),
        ("12.5*|13 (p)|14[1]|15", [12.5, 13, 14, 15], "flags"),
        ("<0.2|0.7|> 100|≤3", [0.2, 0.7, 100, 3], "took “<0.2” as 0.2 and “> 100” as 100"),
        ("1 year|10+ years|< 1 year", [1, 10, 1], "limits"),
        ("$4|" * 30 + "€4", [4] * 30 + [NAN], "missing: “€4” in row 31"),
        ("3|4|5 maybe", [3, 4, NAN], "missing: “5 maybe” in row 3"),
    ],
)
def test_reads_as_the_number_it_means(cells, values, note):
    table = column(cells)
    np.testing.assert_array_equal(table.frame["v"], values)
    assert note in " ".join(table.notes)


@pytest.mark.parametrize("cells", ["$5|€6|$7|€8", "2 kg|3 l|4 kg", "5 USD|6 CHF"])
def test_units_that_cannot_be_converted_are_pointed_out(cells):
    table = column(cells)
    assert table.frame["v"].tolist() == cells.split("|")
    assert "cannot be converted" in table.notes[0] and "in row 2" in table.notes[0]


@pytest.mark.parametrize(
    "cells",
    [
        "A1|B2|C3",
        "12a|14c|3F",
        "1st|2nd|3rd",
        "18-24|25-34|65+",
        "<=50K|>50K|<=50K",
        "3 Mar|9 Mar|12 Mar",
        "9 am|10 am|11 am",
        "12 Main St|7 Main St|9 Main St",
        "2019 Spring|2019 Fall|2020 Winter",
        "1 - poor|2 - fair|3 - good",
        "1. Red|2. Green|1. Red",
        "7 hours|8 hours|" * 6 + "4 or less|4 or less",
        "2024-01|2024-02|2024-03",
        "10.0.0.1|10.0.0.2|10.0.0.3",
    ],
)
def test_codes_answers_and_dates_are_no_numbers(cells):
    assert column(cells).frame["v"].tolist() == cells.split("|")


@pytest.mark.parametrize(
    ("name", "cells", "seconds"),
    [
        ("swim", "0:31:05|1:02:00|NA", [1865, 3720, NAN]),
        ("race", "58:30|1:02:03.5|59:59", [3510, 3723.5, 3599]),
        ("song", "3:45|4:10", [225, 250]),
        ("hours worked", "8:30|7:45", [30_600, 27_900]),
        ("uptime", "26:00:00|09:00:00", [93_600, 32_400]),
        ("gap", "1 days 02:00:00|0 days 09:00:30", [93_600, 32_430]),
        ("film", "1h 30m|45m|2 h 5 min", [5400, 2700, 7500]),
        ("video", "PT1M30S|PT2H", [90, 7200]),
    ],
)
def test_durations_are_seconds(name, cells, seconds):
    table = column(cells, name)
    np.testing.assert_array_equal(table.frame[name], seconds)
    assert "in seconds" in table.notes[0]


def test_feet_and_inches():
    assert column("5'10\"|6'1|5 ft 2 in").frame["v"].tolist() == [70, 73, 62]


@pytest.mark.parametrize(
    ("name", "cells", "note"),
    [
        ("time", "09:15:00|14:02:10|18:30:00", "times of day"),
        ("shiftStart", "4:00|5:30|3:00", "times of day"),
        ("t", "00:00|01:00|02:00|03:00", "times of day"),
        ("phone", "+4915112345678|+1 202 555 0100", "codes"),
        ("plate", "10E2|11E5", "codes"),
    ],
)
def test_text_that_only_looks_like_numbers(name, cells, note):
    table = column(cells, name)
    assert table.frame[name].tolist() == cells.split("|")
    assert note in table.notes[0]


@pytest.mark.parametrize("cells", ["True|False||True", "TRUE|FALSE|NA|true", "WAHR|FALSCH||WAHR"])
def test_true_and_false_are_one_and_zero(cells):
    data = column(cells).to_dataset(["v"], label="v")
    assert data.points[:, 0].tolist() == [1, 0, 1]
    assert data.label_names == ["False", "True"]


@pytest.mark.parametrize(
    "rest", ["/04/2024", "/4/24", "-04-2024", "/Apr/2024", " Apr 2024", "-Apr-24"]
)
def test_the_days_of_one_month_are_dates_and_no_numbers_with_a_unit(rest):
    table = read_table(("day,x\n" + "".join(f"{i:02}{rest},{i}\n" for i in range(1, 31))).encode())
    assert table.numeric_columns == ["x"] and table.frame["day"][0] == f"01{rest}"


def test_spaces_within_a_quantity_do_not_split_a_file_of_tabs():
    table = read_table(b"a\tx\n" + b"r0\t1h 30m\nr1\t2h 5m\n" * 2)
    assert table.frame.to_dict("list") == {"a": ["r0", "r1"] * 2, "x": [5400, 7500] * 2}


@pytest.mark.parametrize("name", ["StockCode", "InvoiceNo", "customer_id"])
def test_letters_in_an_identifier_are_neither_a_unit_nor_a_fault(name):
    cells = [*map(str, range(84960, 84980)), "84970L", "84970S", "C84971"]
    table = column("|".join(cells), name)
    assert table.frame[name].tolist() == cells
    assert len(table.notes) == 1 and "as codes" in table.notes[0]
    assert "volume" in column("|".join(cells), "volume").numeric_columns
