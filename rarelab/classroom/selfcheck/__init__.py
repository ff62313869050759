"""`rarelab check`: the `outcomes` of a notebook's visible checks, shown as `progress`."""
