"""The jobs of a study. `plan` serves every rule; each other module serves the rules of one stage.

A stage's methods either list its jobs, each as a dictionary of wildcards, or take a job's wildcards and
return some of its settings or raw files.
"""
