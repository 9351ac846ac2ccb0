# snakemake --profile profiles/slurm
# Needs spanlife's `slurm` extra, and a study folder that the nodes can reach.
executor: slurm
jobs: 50
latency-wait: 60

# Memory in MB, time in minutes. Add `slurm_account` and `slurm_partition` here if your cluster needs them.
default-resources:
  mem_mb: 1000
  runtime: 10
set-resources:
  parse_traffic: {mem_mb: 2000, runtime: 120}
  filter_traffic: {mem_mb: 2000, runtime: 60}
  generate_traffic: {mem_mb: 2000, runtime: 30}
  cross: {mem_mb: 2000, runtime: 60}
  damage: {mem_mb: 2000, runtime: 20}
  cross_deck: {mem_mb: 3000, runtime: 120}
  girder_reliability: {mem_mb: 2000, runtime: 60}
  count_strains: {mem_mb: 2000, runtime: 60}
  assess_stock: {mem_mb: 2000, runtime: 60}
  tables: {mem_mb: 2000}
  workbook: {mem_mb: 2000}
  report: {mem_mb: 2000}
# Every rule takes one thread, which keeps the numbers the same on any machine.
max-threads: 1

# A cluster job costs seconds before it starts, so small steps travel together.
groups:
  ingest_tests: dataset
  fit: dataset
  quantiles: dataset
  design_curves: dataset
  recommend: dataset
  compare_curves: dataset
  plot_dataset: dataset
  parse_traffic: records
  damage: detail
  reliability: detail
  code_checks: detail
  count_strains: strains
  assess_stock: stock
  girder_damage: deck
  girder_reliability: deck
  plot_traffic: figures
  plot_bridge: figures
  plot_overview: figures
  tables: tables
  workbook: tables
  history: tables
group-components:
  records: 4
  strains: 4
  stock: 4
  figures: 4
