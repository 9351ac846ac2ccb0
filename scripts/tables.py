"""Gather the steps' rows into the study's CSV tables, and into one file for the report.

Settings: the study's provenance.
"""

from spanlife.results.assemble import assemble
from spanlife.results.csv_files import write_tables
from spanlife.results.step_file import read_result
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    results = (read_result(path, arrays=False) for path in step.inputs["results"])
    study = assemble(results, step.settings)
    write_tables(study.tables, step.outputs["tables"])
    step.write("study", study)


if __name__ == "__main__":
    run(main, __doc__, inputs=["results"], outputs=["study", "tables"])
