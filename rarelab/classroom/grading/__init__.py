"""`rarelab grade`, which `grader` leads from start to end.

`sources` loads the lab, `intake` takes in a batch, `verdicts` turns each run into scores, and
`ledger` writes them down.
"""
