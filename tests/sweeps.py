"""Splits the cases of a test between the quick run and the sweeps."""

import pytest


def sweep(cases, quick):
    """The cases for `parametrize`. Those that are not among the `quick` ones are marked slow."""
    cases = list(cases)
    assert all(case in cases for case in quick)
    return [
        case
        if case in quick
        else pytest.param(*(case if isinstance(case, tuple) else [case]), marks=pytest.mark.slow)
        for case in cases
    ]
