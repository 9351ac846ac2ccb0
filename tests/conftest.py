import os
from pathlib import Path

import pytest

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ.setdefault(variable, "1")

ROOT = Path(__file__).resolve().parents[1]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return fail_a_skip_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return fail_a_skip_in_ci((yield))


def fail_a_skip_in_ci(report):
    """CI has the reference data, the peers and a browser. A skip there would hide that one is missing."""
    if report.skipped and os.environ.get("CI") == "true" and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"CI may not skip a test. {report.longrepr[2]}"
    return report


@pytest.fixture(scope="session")
def shared():
    """The reference data that may not be shipped."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the reference data are not in ../shared/data")
    return folder


@pytest.fixture(scope="session")
def example_tests():
    """The folder with german_bridges.csv and stahring.csv."""
    return ROOT / "resources" / "example" / "tests"


@pytest.fixture(scope="session")
def example(tmp_path_factory):
    """The example, made and run once by an installed wheel. Its users share `xdist_group("example")`."""
    from tests.rules.harness import Study
    from tests.study.installing import install

    python = install(ROOT, tmp_path_factory.mktemp("wheel"))
    study = Study(tmp_path_factory.mktemp("example"), python=python)
    study.first_run = study.run("--printshellcmds", cores=2)
    return study
