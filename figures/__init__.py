"""Plots of the files that `brokerage` writes. No mathematics happens here: every plotted number comes from the C++."""

import matplotlib

from figures.style import SETTINGS

matplotlib.rcParams.update(SETTINGS)
