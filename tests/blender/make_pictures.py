"""Make the docs' pictures of Blender, from the window tests' screenshots."""

import os
import subprocess
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

ROOT = Path(__file__).resolve().parents[2]
STEPS = ("1-design", "3-comb", "4-regions", "5-simulate", "6-optimize")
PICTURES = {f"tutorial-{step}": f"tutorial-{step}" for step in STEPS}
PICTURES |= {name: name for name in ("light-3-limits", "light-4-light")}
PICTURES |= {"explore-2-variants": "tutorial-7-explore", "showcase-result": "blender"}
PICTURES |= {"flat_print-3-distance": "flat-print-blender", "live_design-2-drag": "live-design"}
SHADED = ("blender", "light-4-light")  # a palette would put bands on their smooth shading
BELOW_TOP_BAR = (0, 28, 1160, 950)


def shrink(screenshots):
    (ROOT / "docs" / "images").mkdir(exist_ok=True)
    for source, target in PICTURES.items():
        picture = Image.open(Path(screenshots, f"{source}.png")).crop(BELOW_TOP_BAR)
        if target in SHADED:
            picture = ImageOps.posterize(picture, 6)
        else:
            picture = picture.quantize(256, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
        picture.save(ROOT / "docs" / "images" / f"{target}.png", optimize=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        settings = {"DIFFSTRIPES_SCREENSHOTS": folder, "DIFFSTRIPES_ITERATIONS": "24"}
        settings["DIFFSTRIPES_SCENARIOS"] = "light tutorial explore showcase flat_print live_design"
        command = [ROOT / "tools" / "test-blender", "-k", "window"]
        subprocess.run(command, env=os.environ | settings, check=True)
        shrink(folder)
