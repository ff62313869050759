"""The small steps from which the labs build their estimators, written as the labs state them.

They are for reading, and stand in for a student's answer. For real work use the estimators of
`rarelab.estimators`, which are faster and say how far to trust a result.

Lab 00 is in `integration`, lab 07 in `averages`, `cauchy` and `normal_tail`, labs 09 and 10 in
`levels`, and lab 11 in `sonar`.
"""

from rarelab.estimators.steps.averages import mean_and_error, self_normalised
from rarelab.estimators.steps.cauchy import cauchy_tail
from rarelab.estimators.steps.integration import integral, share_in_ball
from rarelab.estimators.steps.levels import (
    costs,
    first_levels,
    grow_chains,
    ideal_levels,
    ladder_error,
    metropolis,
    quantile_interval,
    subset_estimate,
)
from rarelab.estimators.steps.normal_tail import gaussian_tail, shift_variance
from rarelab.estimators.steps.sonar import (
    alarm_bounds,
    detection_rates,
    false_alarm,
    log_weights,
    threshold_for,
)

__all__ = [
    "alarm_bounds",
    "cauchy_tail",
    "costs",
    "detection_rates",
    "false_alarm",
    "first_levels",
    "gaussian_tail",
    "grow_chains",
    "ideal_levels",
    "integral",
    "ladder_error",
    "log_weights",
    "mean_and_error",
    "metropolis",
    "quantile_interval",
    "self_normalised",
    "share_in_ball",
    "shift_variance",
    "subset_estimate",
    "threshold_for",
]
