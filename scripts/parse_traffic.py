"""Read one file of weigh-in-motion records, in whichever format, into a Parquet file."""

from spanlife.study.step import Step, log, run
from spanlife.traffic.formats.parsing import parse_file
from spanlife.traffic.settings import RecordOptions
from spanlife.traffic.store import write_records


def main(step: Step) -> None:
    found, batches = parse_file(step.path("file"), RecordOptions.pick(step.settings))
    write_records(step.outputs["records"], batches, found)
    log.info("%s: %s, %d records, %d unreadable", found.file, found.format, found.records, found.rejected)


if __name__ == "__main__":
    run(main, __doc__, inputs=["file"], outputs=["records"])
