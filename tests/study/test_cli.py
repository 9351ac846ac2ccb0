import pytest

from spanlife.cli import main
from spanlife.resistance.catalogue import catalogue_names
from tests.rules.harness import Study
from tests.study.small import small_study


def test_init_makes_a_study_without_problems(tmp_path, capsys):
    assert main(["init", str(tmp_path / "new study")]) == 0
    assert main(["check", str(tmp_path / "new study")]) == 0
    printed = capsys.readouterr().out
    assert "dataset stahring: 49 tests, 1 of them run-outs" in printed
    assert printed.endswith("No problems found.\n")
    assert "resources/" not in (tmp_path / "new study/config.yaml").read_text()


def test_init_overwrites_nothing_and_adds_no_example_to_a_users_study(tmp_path, capsys):
    for name in ("config.yaml", "Snakefile"):
        (tmp_path / name).write_text("# mine\n")
    assert main(["init", str(tmp_path)]) == 0
    assert capsys.readouterr().out.count("already there") == 2
    assert (tmp_path / "config.yaml").read_text() == (tmp_path / "Snakefile").read_text() == "# mine\n"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["Snakefile", "config.yaml", "profiles"]


def test_check_lists_every_problem_at_once(tmp_path, capsys):
    config, files = small_study()
    config["datasets"]["b"] |= {"knee": 1e6, "files": "tests/c.csv"}
    config["traffic"]["other"] = {"files": "other.xml"}
    details = config["bridges"]["road"]["details"]
    details["coded"] |= {"curves": ["en1993_17"], "lane_shares": {1: 1.0}}
    details["fitted"]["at"] = 21
    details["meshed"] = {"influence_line": "line.csv", "stress_per_effect": 1, "curves": "greiner"}
    files |= {"tests/a_2.csv": "stress,cycles\n100,-5\n", "tests/a_3.csv": "colour,size\nred,7\n"}
    Study(
        tmp_path,
        config,
        files | {"other.xml": "<html></html>", "line.csv": "x,ordinate\n0,0\n9,high\n20,0\n"},
    )
    assert main(["check", str(tmp_path)]) == 1
    count, *problems = capsys.readouterr().err.splitlines()
    assert count == "9 problems:"
    for words in (
        "'knee'",
        "c.csv",
        "a_2.csv",
        "a_3.csv",
        "other.xml",
        "en1993_17",
        "lane 2",
        "21 m",
        "line.csv",
    ):
        assert any(words in problem for problem in problems), words
    assert not (tmp_path / "results").exists()


def test_check_finds_a_lane_without_a_place_on_the_deck(tmp_path, capsys):
    config, files = small_study(deck=True)
    del config["bridges"]["deck"]["deck"]["lanes"][2]
    Study(tmp_path, config, files)
    assert main(["check", str(tmp_path)]) == 1
    _, problem = capsys.readouterr().err.splitlines()
    assert "bridges.deck: deck.lanes: the traffic has vehicles in lane 2" in problem


@pytest.mark.parametrize("arguments", [["check", "nowhere/config.yaml"], ["check"], ["curves", "zzz"]])
def test_bad_arguments_get_a_message(tmp_path, monkeypatch, capsys, arguments):
    monkeypatch.chdir(tmp_path)
    assert main(arguments) == 1
    assert capsys.readouterr().err.count("\n") == 1


def test_curves_lists_the_catalogue_with_its_sources(capsys):
    assert main(["curves"]) == 0
    lines = capsys.readouterr().out.splitlines()
    rows = {line.split()[0]: line.split()[1:] for line in lines[1:] if line and line[0] != "#"}
    assert list(rows) == list(catalogue_names())
    assert rows["en1993_71"] == ["71", "2e6", "3", "5", "5e6", "1e8"]
    assert lines[2].startswith("# EN 1993-1-9")


def test_check_lists_the_doubts_until_they_are_accepted(tmp_path, capsys):
    detail = {"effect": "moment", "at": 12, "stress_per_effect": 0.04, "curves": "en1993_80"}
    bridge = {"spans": [24, 5], "details": {"d": detail | {"lane_shares": {0: 0.6, 1: 0.3, 2: 0}}}}
    config = {"traffic": {"site": {"fleet": "flm4_long", "adtt": 500, "days": 7}}, "bridges": {"b": bridge}}
    study, codes = Study(tmp_path, config), ["spans_split", "no_dynamic_factor", "lane_zero"]
    assert main(["check", str(tmp_path)]) == 0
    printed = capsys.readouterr().out
    assert "3 doubts:" in printed and "No problems found" not in printed
    assert all(f"[{code}]" in printed for code in codes)
    bridge["accept"] = codes
    study.configure(config)
    assert main(["check", str(tmp_path)]) == 0
    printed = capsys.readouterr().out
    assert printed.count("accepted: ") == 3 and printed.endswith("No problems found.\n")


def test_check_reads_a_stock_and_a_measurement(tmp_path, capsys):
    stock = "bridge,detail,spans,at,curves\na,d,20,10,en1993_71\nb,d,20,10,en1993_71\nc,d,20,25,en1993_71\n"
    strains = "time (s),g1 (microstrain)\n" + "".join(
        f"{i / 100},{abs(i % 200 - 100)}\n" for i in range(2000)
    )
    config = {
        "traffic": {"site": {"fleet": "flm4_long", "days": 7}},
        "measurements": {"gauges": {"files": "strains.csv"}},
        "bridges": {"m": {"adtt": 900, "details": {"d": {"measured": "gauges", "curves": "en1993_71"}}}},
        "stock": {"files": "stock.csv", "defaults": {"effect": "moment", "stress_per_effect": 0.05}},
    }
    Study(tmp_path, config, {"stock.csv": stock, "strains.csv": strains})
    assert main(["check", str(tmp_path)]) == 1
    printed, problems = capsys.readouterr()
    assert "measurement gauges: g1" in printed and "stock: 2 details of 2 bridges" in printed
    assert "bridge 'a', detail 'd'; bridge 'b', detail 'd': No `dynamic_factor`" in printed
    assert "bridge 'm': `adtt` has no effect" in printed and "`days`" in printed
    assert problems.startswith("1 problem:") and "25 m is off the bridge" in problems
