"""The first goal's figure at each step of a run, which charts and progress lines show."""

import math

from ...amounts import amount
from ..result import Result
from .goal_table import REACHED


def charted_figure(result: Result, ratio: float = 1.0) -> float:
    """The figure of a simulated design. With a `ratio`, it is the estimate for a draft whose goal
    is so many times this design's."""
    if not len(result.goal_figures):
        return math.nan
    figure, power = float(result.goal_figures[0, REACHED]), result.charted_power
    if math.isnan(figure) and len(result.goals) and result.goals[0] > 0:  # found only at the end
        figure = float(result.goals[0]) ** power
    return figure * ratio**power if ratio > 0 else figure


def gain_words(result: Result) -> str:
    """Such as "mass 9.3 g, from 20 g at the start". It is empty where no figure is known."""
    if not (len(result.history) and math.isfinite(result.history[-1])):
        return ""
    first, last, unit = result.history[0], result.history[-1], result.goal_units[0]
    about = "about " * bool(result.draft)
    start = f", from {amount(first, unit)} at the start" if math.isfinite(first) else ""
    return f"{result.charted.lower()} {about}{amount(last, unit)}{start * bool(result.iterations)}"
