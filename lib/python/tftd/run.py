"""Runs a program that was written to drive a panel itself, with no line changed.

    python3 -m tftd.run PROGRAM [ARGUMENT]...
    python3 -m tftd.run -m MODULE [ARGUMENT]...

For that run, Pimoroni's st7789 and st7735, in either spelling, and luma.lcd are replaced by
stand-ins that draw through tftd. They honour the size, the rotation and the backlight, and ignore
pins and clocks. A call that they cannot serve raises NotImplementedError.
"""

from __future__ import annotations

import importlib
import importlib.abc
import os
import runpy
import sys
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

# For each module that is replaced: ours, and the dictionary in it that holds the new contents.
STAND_INS = {
    "st7789": ("._pimoroni", "ST7789_MODULE"), "ST7789": ("._pimoroni", "ST7789_MODULE"),
    "st7735": ("._pimoroni", "ST7735_MODULE"), "ST7735": ("._pimoroni", "ST7735_MODULE"),
    "luma.lcd": ("._luma_lcd", "PACKAGE"), "luma.lcd.device": ("._luma_lcd", "DEVICE_MODULE"),
}

# luma.core is the real one, except for the classes that would open the panel's bus.
LUMA_BUSES = {
    "luma.core.interface.serial": ["spi", "gpio_cs_spi", "bitbang", "ftdi_spi"],
    "luma.core.interface.parallel": ["bitbang_6800"],
}


class Bus:
    """Takes any pins and clock, and opens nothing."""

    _gpio = None  # luma's command-line parser passes this on to the device

    def __init__(self, *_: object, **__: object) -> None:
        pass

    def command(self, *_: object) -> None:
        raise NotImplementedError("command() cannot be served: only tftd talks to the panel")

    def data(self, *_: object) -> None:
        raise NotImplementedError("data() cannot be served: only tftd talks to the panel")

    def cleanup(self) -> None:
        pass


class Importer(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    """Makes a stand-in when it is first imported, so that a program loads only its own library."""

    def find_spec(self, name: str, path: Any, target: object = None) -> ModuleSpec | None:
        if name in STAND_INS:
            return ModuleSpec(name, self, is_package=name == "luma.lcd")
        real = PathFinder.find_spec(name, path) if name in LUMA_BUSES else None
        return real and ModuleSpec(name, self, origin=real.origin, loader_state=real.loader)

    def exec_module(self, module: ModuleType) -> None:
        if module.__name__ in STAND_INS:
            ours, contents = STAND_INS[module.__name__]
            vars(module).update(getattr(importlib.import_module(ours, "tftd"), contents))
        elif module.__spec__:
            module.__spec__.loader_state.exec_module(module)
            vars(module).update(dict.fromkeys(LUMA_BUSES[module.__name__], Bus))


def main(arguments: list[str]) -> None:
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return
    if arguments in ([], ["-m"]):
        print("Usage: python3 -m tftd.run PROGRAM [ARGUMENT]...", file=sys.stderr)
        sys.exit(2)
    sys.meta_path.insert(0, Importer())
    if arguments[0] == "-m":
        sys.argv = arguments[1:]
        runpy.run_module(arguments[1], run_name="__main__", alter_sys=True)
    elif os.path.exists(arguments[0]):
        sys.argv = arguments
        sys.path[0] = os.path.dirname(os.path.realpath(arguments[0]))
        runpy.run_path(arguments[0], run_name="__main__")
    else:
        sys.exit(f"tftd.run: there is no program {arguments[0]!r}")


if __name__ == "__main__":
    main(sys.argv[1:])
