"""The inside of importance sampling: draw from one law, and weigh the draws to speak for another.

`importance` takes any proposal, `entropy` finds a `gaussian` one by itself, and `mixture` has one
for each region of an event. All keep their `weights` in log space. `densities` reads SciPy's
laws, and `degeneracy` notices a proposal that is failing.
"""
