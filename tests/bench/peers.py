"""What other drivers send for an update. docs/performance.md tells how the figures were taken."""

import numpy as np
from numpy.typing import NDArray

from scenes import Scene

WINDOW_BYTES = 11  # 2Ah and 2Bh with four parameters each, and 2Ch
LUMA_GRID = 5

MIPI_DBI_MESSAGES = 6  # an update's three commands, and the data of each
SWAP_INSTRUCTIONS = 4  # for a pixel: load, swap, store, and a share of the loop

# Thousands of instructions an update in tftd 0.2.0, by
# scripts/bench --only instructions --commit 663e719
RELEASED_INSTRUCTIONS = {
    "ARMv6": {"clock": 1199, "wire": 1144, "meters": 2335, "gears": 1938, "video": 1961,
              "log": 1191, "chart": 1359, "editor": 2331, "flick": 3845, "console": 2552,
              "plot": 1363, "sprites": 1169, "runner": 1914, "dither": 1957, "stars": 2755,
              "snow": 2146, "noise": 1801, "Megamind": 2433, "vtest": 2772},
    "arm64": {"clock": 843, "wire": 712, "meters": 1691, "gears": 981, "video": 1146, "log": 391,
              "chart": 480, "editor": 953, "flick": 1441, "console": 1161, "plot": 472,
              "sprites": 851, "runner": 1195, "dither": 867, "stars": 1572, "snow": 944,
              "noise": 740, "Megamind": 1121, "vtest": 1308},
}

# These two hold only for the files in workloads/.
FBCP_BYTES = {"clock": 3254, "wire": 6348, "meters": 7161, "gears": 19303, "video": 18394,
              "log": 59209, "chart": 40629}
BEST_SPIDEV_US = {"clock": 4376, "wire": 5153, "gears": 17660, "video": 13216, "log": 29858,
                  "chart": 26010}


def extent(changed: NDArray[np.bool_]) -> int:
    places = np.flatnonzero(changed)
    return int(places[-1] - places[0] + 1)


def box_bytes(changes: NDArray[np.bool_], pixel_size: int = 2) -> int:
    """One burst round all the changes of an update."""
    if not changes.any():
        return 0
    return WINDOW_BYTES + pixel_size * extent(changes.any(0)) * extent(changes.any(1))


def mipi_dbi_bytes(scene: Scene) -> float:
    return float(np.mean([box_bytes(changes) for changes in scene.changes]))


def fbtft_bytes(scene: Scene) -> float:
    """One band of whole rows."""
    bands = scene.changes.any(2, keepdims=True).repeat(scene.width, 2)
    return float(np.mean([box_bytes(band) for band in bands]))


def luma_bytes(scene: Scene) -> float:
    """A box in each cell of a grid, at three bytes a pixel."""
    total = sum(box_bytes(cell, pixel_size=3)
                for changes in scene.changes
                for band in np.array_split(changes, LUMA_GRID)
                for cell in np.array_split(band, LUMA_GRID, axis=1))
    return total / (len(scene.frames) - 1)
