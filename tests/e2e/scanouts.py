"""The files behind the imitation devices of tests/unit/mirror/screens.c."""

import os
import struct

XRGB8888, RGB565 = (int.from_bytes(code, "little") for code in (b"XR24", b"RG16"))
MEBIBYTE = 1 << 20


class Screen:
    def __init__(self, path, **state):
        self.path = path
        self.state = dict(modifier=0, magic=0x4E524353, is_card="card" in path.name, buffer=0,
                          format=RGB565, pitch=0, buffer_height=0, x=0, y=0, width=0, height=0,
                          has_prime=True, has_atomic=True, privileged=True, has_cursor=False,
                          cursor_x=0, cursor_y=0)
        self.set(**state)

    def write(self, offset, data):
        with open(os.open(self.path, os.O_WRONLY | os.O_CREAT), "wb") as file:
            os.pwrite(file.fileno(), data, offset)

    def set(self, **state):
        self.state.update(state)
        self.write(16 * MEBIBYTE, struct.pack("=Q16I", *self.state.values()))

    def store(self, buffer, pixels):
        if not self.state["is_card"]:
            self.write(0, pixels.tobytes())
        elif self.state["has_prime"]:
            self.path.with_name("new").write_bytes(pixels.tobytes().ljust(MEBIBYTE))
            self.path.with_name("new").rename(self.path.with_name(f"buffer{buffer}"))
        else:
            self.write(buffer * MEBIBYTE, pixels.tobytes())

    def show(self, pixels, buffer=1, **state):
        self.store(buffer, pixels)
        height, width = pixels.shape[:2]
        self.set(**{"buffer": buffer, "pitch": pixels[0].nbytes, "buffer_height": height,
                    "width": width, "height": height, **state})
        return pixels
