from spanlife.results.csv_files import write_tables
from spanlife.results.digest import terminal_lines
from tests.results.judging import case, detail, judged


def lines_of(tmp_path, lives):
    subjects = [detail(name=name, basis="assumed dimensions") for name in lives]
    write_tables(judged([case(life, detail=name) for name, life in lives.items()], subjects), tmp_path / "t")
    return terminal_lines(tmp_path / "t" / "verdicts.csv")


def test_a_failure_ends_with_its_reason_and_a_name_stays_text(tmp_path):
    assert lines_of(tmp_path, {"sound\x1b[2J": 200, "short": 20, "unknown": None}) == [
        "Verdicts: 1 fails, 1 has no verdict, 1 passes.",
        "  passes      b · sound [2J: life 200 years, β 4.00",
        "  fails       b · short: life 20.0 years, β 4.00",
        "              The life is 20.0 years, and 50 are needed.",
        "  no verdict  b · unknown: β 4.00",
        "              There is no life on the curve 'c'.",
        "The results rest in part on: assumed dimensions.",
    ]


def test_of_many_verdicts_the_most_urgent_are_listed(tmp_path):
    lines = lines_of(tmp_path, {f"d{life}": life for life in range(1000, 0, -1)})
    assert lines[:2] == ["Verdicts: 49 fail, 951 pass.", "  fails       b · d1: life 1.00 years, β 4.00"]
    assert lines[-1].startswith("The other 988 are in")
    assert len(lines) < 30
