# Lets a plain `snakemake` run the study.
cores: all
# With these two, `snakemake` alone finishes a run that was killed. spanlife keeps a lock of its own.
rerun-incomplete: true
nolock: true
# Results that were merely copied or touched rerun nothing.
max-checksum-file-size: 64MB
# The jobs are alike, so the exact scheduler would only cost time.
scheduler: greedy
