"""Draw on the TFT display that tftd drives.

    import tftd
    from PIL import Image

    with tftd.Display() as display:
        display.show(Image.open("photo.jpg"))

Layer is a Display in a box above the picture. tftd.luma has a device for programs that were
written for luma.core, and tftd.run runs programs that were written for other libraries.
"""

from ._display import Display, Event
from ._drawing import measure_text
from ._layer import Layer

__all__ = ["Display", "Event", "Layer", "measure_text"]
