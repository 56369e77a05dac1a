"""blender --enable-event-simulate --python scenarios.py -- SCENARIO ITERATIONS PICTURES"""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parent))
from accidents import accidents
from driver import play
from own_mesh import newcomer, tutorial
from session import NAME, picture

from presets import every_panel, preset

SCENARIOS = (tutorial, newcomer, preset, every_panel, accidents)
play(next(each for each in SCENARIOS if each.__name__ == NAME)(), NAME, picture("failure"))
