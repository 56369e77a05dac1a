"""blender --enable-event-simulate --python scenarios.py -- SCENARIO ITERATIONS PICTURES"""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parent))
from accidents import accidents
from basket import basket
from blocking import blocking
from driver import play
from flat_print import flat_print
from light import light
from live import live, live_design
from measuring import measuring
from own_mesh import body, cuff, stand
from session import NAME, addon, picture
from showcase import showcase
from solid_part import pocket, solid
from tutorial import tutorial

from presets import every_panel, explore, preset

SCENARIOS = (
    *(light, tutorial, cuff, stand, body, solid, pocket, basket),
    *(preset, explore, every_panel, accidents, measuring, flat_print, showcase, blocking),
    *(live, live_design),
)


def after_failure():
    addon("running.active_run").close()
    yield from picture("failure")


play(next(each for each in SCENARIOS if each.__name__ == NAME)(), NAME, after_failure())
