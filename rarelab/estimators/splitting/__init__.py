"""The engine behind `last_particle`, `extreme_quantile` and `subset_simulation`.

`textbook` has the algorithm as the labs derive it: read it first. Then each of the `methods` makes
a plan, which `climb` carries out on a `swarm` of particles, with `moves` and one of the `refills`.
The `history` of the run gives its `survival` curve, `reading` takes an estimate from that, and
`doubts` adds any warning. The result is defined in `tail`.
"""
