import io
import re

import numpy as np
import pandas as pd
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from aco_core import analyse, open_run


def test_penguins_get_a_true_answer_that_can_be_overruled(visit, user_files):
    path = user_files / "penguins.csv"
    tab = visit()
    tab.upload(path.name, path.read_bytes())
    tab.sees("342 penguins, 4 columns")
    tab.ready()
    expect(tab.page.get_by_role("combobox", name="Pheromone scale")).to_be_in_viewport(ratio=1)
    tab.page.get_by_role("link", name="The groups in plain words").click(delay=60)
    answer, groups = tab.page.locator(".st-key-overview"), tab.page.locator(".aco-card")
    expect(answer).to_contain_text("The 342 penguins fall into 2 clear groups")
    expect(tab.page.get_by_role("heading", level=1)).to_contain_text("36% of the penguins")
    expect(groups.last).to_contain_text("Gentoo species (100% against 36% overall)")
    picture = tab.page.locator(".aco-groups")
    for part in (answer, groups.last, picture, tab.page.get_by_text("Left out “year”")):
        expect(part).to_be_in_viewport(ratio=1)

    tab.button("3 groups").first.click()
    expect(answer).to_contain_text("3 groups, some running into each other")
    tab.page.get_by_text("Why this number?").click()
    tab.sees("Gaps and fit for each K")

    tab.go("Data")
    found = Axe().run(tab.page, context=".aco-bars").response["violations"]
    assert not [fault for fault in found if fault["impact"] in ("serious", "critical")]
    tab.choose("Role of year", "Measurement")
    tab.sees("342 penguins and 5 columns are clustered")
    tab.go("Results")
    expected = analyse(path, k=3, roles={"year": "measurement"})
    expect(groups.first).to_contain_text(f"{np.sum(expected.groups == 0)} penguins")
    tab.open_tab("Method")
    tab.sees("--role year=measurement")
    tab.sees("How far to trust it")
    assert open_run(tab.download("Save the run")).groups.tolist() == expected.groups.tolist()


def test_a_survey_without_a_number_and_a_choice_that_cannot_be(visit):
    fans, others = "Strongly agree,Yes,Often,Yes\n", "Disagree,No,Never,No\n"
    tab = visit("data")
    tab.upload("survey.csv", f"likes,owns,visits,again\n{fans * 30}{others * 20}".encode())
    tab.sees("50 rows and 4 columns are clustered")
    tab.choose("Role of likes", "Measurement")
    tab.sees("in row 1 (line 2). It cannot be a measurement")
    tab.sees("50 rows and 4 columns are clustered")
    expect(tab.page.get_by_role("combobox", name="Role of likes")).to_have_value("Ordered answer")
    tab.go("Results")
    tab.sees("Owns (100% against 60% overall)")


def test_long_work_can_be_stopped_and_a_table_with_nothing_says_so(visit):
    content = io.BytesIO()
    random = np.random.default_rng(0)  # so many groups take over a minute to find
    centres = random.normal(0, 40, (190, 50))
    values = (centres[np.arange(8000) % 190] + random.normal(0, 5, (8000, 50))).astype(np.int16)
    pd.DataFrame(values).add_prefix("m").to_parquet(content)
    tab = visit()
    tab.upload("wide.parquet", content.getvalue())
    tab.sees("Looking for the groups in wide.parquet")
    expect(tab.page.get_by_role("progressbar").first).to_be_visible()
    tab.page.get_by_role("link", name="Results", exact=True).click()
    expect(tab.page).to_have_title("Results · aco-cluster")
    tab.settle()
    tab.button("Stop").click()
    expect(tab.page).to_have_title("Data · aco-cluster")
    tab.sees("Stopped. Your earlier data and run are unchanged")
    tab.go("Watch")
    tab.sees("into 12 tight groups")

    tab.upload("keys.csv", b"id,site\n1,4\n2,4\n3,4\n")
    tab.sees(re.compile("nothing to cluster.*“id”"))
    assert tab.finish().startswith("Finished")
