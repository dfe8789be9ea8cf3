"""Figures that a simple law describes are no evidence for a method, even when some of them are misprinted."""

import numpy as np
import pytest

from tablegen.checker.binding.chance import _is_a_simple_law

DIAMETERS = np.array([*range(1, 13), 14, 16, 18, 20, 24, 28, 32]) / 16
ROUND_BARS = (2.67 * DIAMETERS**2).round(3)


@pytest.mark.parametrize(("figures", "is_simple"), [(3.4 * DIAMETERS**2, True), (np.tanh(ROUND_BARS), False)])
def test_a_gross_misprint_does_not_hide_a_proportion(figures, is_simple):
    printed = figures.round(3)
    printed[[-6, -3, -2]] += [0.01, 0.3, 4]
    assert _is_a_simple_law(ROUND_BARS[:, None], printed, np.full(len(printed), 0.001)) == is_simple
