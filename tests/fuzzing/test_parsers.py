from spanlife.traffic.formats import FORMATS
from tests.fuzzing import campaign
from tests.fuzzing.parsers import Parser, parsers


def test_spoilt_files_give_only_results_and_input_errors(tmp_path):
    found, kept = campaign.run(tmp_path, cases=15)
    assert found.keys() == parsers().keys()
    assert {outcome for counts in found.values() for outcome in counts} == {"read", "refused"}, kept


def test_every_format_of_traffic_is_fuzzed():
    names = " ".join(parsers()).lower()
    assert [name for name in FORMATS if name.replace("_", " ") not in names] == []


def test_a_crash_is_told_from_a_refusal(tmp_path):
    assert campaign.outcome(Parser(lambda path: 1 / 0, []), tmp_path).startswith("ZeroDivisionError")
