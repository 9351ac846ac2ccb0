"""spanlife: from fatigue tests and traffic to a life and a reliability index. The study is config.yaml."""


include: "workflow/rules/common.smk"  # checks the config, and plans the jobs
include: "workflow/rules/resistance.smk"  # tests -> fits -> quantiles -> design curves
include: "workflow/rules/traffic.smk"  # records or a fleet -> vehicles
include: "workflow/rules/crossing.smk"  # a source of cycles: vehicles over an influence line -> loading
include: "workflow/rules/gauges.smk"  # another source: a logger's strains -> loading
include: "workflow/rules/details.smk"  # any loading -> damage, life and beta
include: "workflow/rules/codes.smk"  # the checks of EN 1993-2 and AASHTO
include: "workflow/rules/decks.smk"  # the same for every girder of a concrete deck
include: "workflow/rules/stock.smk"  # all of this for a table of many details, in batches
include: "workflow/rules/report.smk"  # tables, figures, history and the report


rule all:
    default_target: True
    input:
        rules.report.output,
        rules.workbook.output,
        rules.tables.output,
