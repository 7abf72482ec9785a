"""The simulated panel on a guest's header, and the ways the tests wire it."""

import contextlib

from bridge import bridge

PINS = {
    "8080": {"data": "5,26,12,13,16,19,6,20", "wr": 17, "dc": 24, "rd": 27, "cs": 22, "reset": 25},
    "spi": {"dc": 24, "reset": 25},
    "spi3": {"reset": 25},
    "waveshare": {"dc": 24, "reset": 25},
}
TOUCH_DEVICES = {"xpt2046": "/dev/spidev0.1", "ft6336": "/dev/i2c-1"}
TOUCH_IRQ = 4


def bus_settings(bus):
    """What tftd must be told of a panel that is wired so."""
    return {"bus.type": bus, "bus.chip": "tftd-header",
            **({} if bus == "8080" else {"bus.device": "/dev/spidev0.0"}),
            **{f"bus.{signal}": pin for signal, pin in PINS[bus].items()}}


@contextlib.contextmanager
def plugged_in(pc, bus, **hardware):
    """A new panel on the guest's header."""
    with bridge(pc.link, {"bus": bus, **PINS[bus], **hardware}) as sim:
        try:
            yield sim
        finally:
            pc.settle()
