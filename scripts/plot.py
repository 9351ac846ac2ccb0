"""Draw one subject's figures as SVG and PNG. Setting: subject (dataset, overview, traffic or bridge)."""

from spanlife.core.errors import InputError, suggest
from spanlife.report.figures import bridge, dataset, overview, traffic
from spanlife.report.figures.saving import save
from spanlife.results.collect import collect
from spanlife.results.scope import Scope
from spanlife.results.step_file import read_result
from spanlife.study.step import Step, run

SUBJECTS = {
    "dataset": dataset.draw,
    "overview": overview.draw,
    "traffic": traffic.draw,
    "bridge": bridge.draw,
}


def main(step: Step) -> None:
    subject = step.settings.get("subject", "")
    if subject not in SUBJECTS:
        raise InputError(f"unknown subject '{subject}' in --settings. {suggest(subject, SUBJECTS)}")
    scope = Scope(collect(read_result(path, arrays=False) for path in step.inputs["results"]).tables)
    save(SUBJECTS[subject](scope, step.labels), step.outputs["figures"], step.labels)


if __name__ == "__main__":
    run(main, __doc__, inputs=["results"], outputs=["figures"])
