import numpy as np


def right_loop(sample, elapsed):
    return [wait - elapsed for wait in sample if wait > elapsed]


def right_subtracts_first(sample, elapsed):
    left = sample - elapsed
    return left[left > 0]


def wrong_whole_waits(sample, elapsed):
    """whole waits"""
    return sample[sample > elapsed]


def wrong_zero_for_ended_waits(sample, elapsed):
    """already ended"""
    return np.maximum(sample - elapsed, 0)


def wrong_keeps_a_wait_that_just_ended(sample, elapsed):
    """has just ended"""
    return sample[sample >= elapsed] - elapsed


def wrong_compares_afterwards(sample, elapsed):
    """after taking it away"""
    left = sample - elapsed
    return left[left > elapsed]
