"""Random layer operations, presents, rotations, kills and crashes, against a plain compositor."""

import contextlib
import dataclasses
import os
import random

import numpy as np
import pytest

import wire
from harness import wait_until
from test_restart import manager  # noqa: F401
from wire import COLOR_KEY, HIDDEN, NOTICE, Connection, Puppet

SEEDS = int(os.environ.get("TFTD_SEEDS", 4))
STEPS = 250
GLASS = (50, 70)
COLORS = [index * 0x2A95 & 0xFFFF for index in range(7)]  # those of the puppet's pattern


@dataclasses.dataclass(eq=False)
class Plane:
    """The screen's own picture, or a layer."""
    pixels: np.ndarray
    name: str = "-"
    x: int = 0
    y: int = 0
    z: int = 0
    transparency: int = 0
    flags: int = 0
    key: int = 0

    def words(self):
        height, width = self.pixels.shape
        return self.x, self.y, width, height, self.z, self.transparency, 0, self.flags, self.key

    def resize(self, width, height):
        old = self.pixels[:height, :width]
        self.pixels = np.full((height, width), self.key if self.flags & COLOR_KEY else 0)
        self.pixels[:old.shape[0], :old.shape[1]] = old


def mix(above, beneath, transparency):
    alpha = ((100 - transparency) * 256 + 50) // 100
    return sum(((above >> shift & mask) * alpha + (beneath >> shift & mask) * (256 - alpha) + 128)
               // 256 << shift for shift, mask in ((11, 31), (5, 63), (0, 31)))


def compose(base, layers):
    """layers are in the order in which they were made."""
    picture = base.pixels.copy()
    rows, columns = np.indices(picture.shape)
    shown = [layer for layer in layers if not layer.flags & HIDDEN]
    notices = [layer for layer in shown if layer.flags & NOTICE]
    for layer in sorted((each for each in shown if each not in notices), key=lambda each: each.z) \
            + notices:
        height, width = layer.pixels.shape
        x, y = layer.x, layer.y
        if layer in notices:
            newer = notices[notices.index(layer) + 1:]
            x = int((picture.shape[1] - width) / 2)
            y = 6 + sum(len(each.pixels) + 6 for each in newer)
        inside = (rows >= y) & (rows < y + height) & (columns >= x) & (columns < x + width)
        above = layer.pixels[(rows - y).clip(0, height - 1), (columns - x).clip(0, width - 1)]
        if layer.flags & COLOR_KEY:
            inside &= above != layer.key
        picture = np.where(inside, mix(above, picture, layer.transparency), picture)
    return picture


class Play:
    def __init__(self, service, stack, seed):
        self.service, self.stack, self.dice = service, stack, random.Random(seed)
        self.daemon = service.daemon
        self.base = Plane(np.zeros(GLASS[::-1], int))
        self.layers, self.clients, self.rotation = [], {}, 0
        self.connect_released_client()

    def connect_released_client(self):
        self.released = self.stack.enter_context(Connection(self.daemon)).hello()

    def random_box(self):
        return [self.dice.randint(*span) for span in ((-20, 60), (-20, 60), (1, 70), (1, 70))]

    def shuffle(self, layer, resize):
        dice = self.dice
        layer.x, layer.y, width, height = self.random_box()
        layer.z = dice.randint(-1, 1)
        layer.transparency = dice.choice([0, 0, 50, 100, dice.randint(1, 99)])
        layer.flags = sum(flag for flag, odds in ((HIDDEN, .15), (COLOR_KEY, .4), (NOTICE, .1))
                          if dice.random() < odds)
        layer.key = dice.choice(COLORS)
        if resize:
            layer.resize(width, height)

    def start_client(self, plane):
        client = self.stack.enter_context(Puppet(self.daemon))
        self.clients[client] = plane
        return client

    def pick(self, in_layer=False):
        choices = [(client, plane) for client, plane in self.clients.items()
                   if not in_layer or plane is not self.base]
        return self.dice.choice(choices) if choices else (None, None)

    def add_layer(self):
        if len(self.layers) < 6:
            name = self.dice.choice(["-", f"n{self.dice.getrandbits(32)}"])
            self.layers.append(layer := Plane(np.zeros((0, 0), int), name))
            self.shuffle(layer, resize=True)
            self.start_client(layer).do("open", name, *layer.words())

    def join(self):
        plane = self.dice.choice([self.base, *(each for each in self.layers if each.name != "-")])
        if len(self.clients) < 10:
            client = self.start_client(plane)
            if plane is not self.base:
                client.do("open", plane.name)

    def change_layer(self):
        client, layer = self.pick(in_layer=True)
        if not client:
            return
        if self.dice.random() < .5:
            self.shuffle(layer, resize=self.dice.random() < .5)
        else:
            field, value = self.dice.choice([
                ("x", layer.x + 1), ("z", self.dice.randint(-1, 1)), ("key", COLORS[3]),
                ("transparency", self.dice.randint(0, 100)),
                ("flags", layer.flags ^ self.dice.choice([HIDDEN, COLOR_KEY, NOTICE]))])
            setattr(layer, field, value)
        client.do("set", *layer.words())

    def remove_layer(self):
        client, layer = self.pick(in_layer=True)
        if client:
            client.do("remove")
            self.layers.remove(layer)
            for other in [other for other, plane in self.clients.items() if plane is layer]:
                assert other.ask("get").startswith("ENOENT")
                other.kill()
                del self.clients[other]

    def draw(self):
        """It presents more than it drew, which must not undo anyone's pixels."""
        client, plane = self.pick()
        if not client:
            return
        (x, y, width, height), seed = self.random_box(), self.dice.randint(0, 99)
        client.do("sync")
        assert client.ask("size") == "{1}x{0}".format(*plane.pixels.shape)
        client.do("pattern", x, y, width, height, seed)
        client.do("present", *self.dice.choice([(x, y, width, height), wire.EVERYTHING]))
        rows, columns = np.indices(plane.pixels.shape)
        inside = (rows >= y) & (rows < y + height) & (columns >= x) & (columns < x + width)
        plane.pixels[inside] = np.take(COLORS, (columns // 3 + rows * seed + seed) % 7)[inside]

    def draw_as_released(self):
        x, y, width, height = (abs(value) for value in self.random_box())
        for pixels in self.released.hello().canvas, self.base.pixels:
            pixels[y:y + height, x:x + width] = x * 0x0421 & 0xFFFF
        self.released.present(wire.EVERYTHING)

    def kill(self):
        client, plane = self.pick()
        if client:
            client.do("fill", *wire.EVERYTHING, 0xDEAD)
            client.kill()
            del self.clients[client]
            if plane is not self.base and plane.name == "-":
                self.layers.remove(plane)
                wait_until(lambda: self.released.report(wire.STATS)["layers"] == len(self.layers))

    def rotate(self):
        self.rotation = self.dice.choice([0, 90, 180, 270])
        self.released.call(wire.ROTATE, wire.words(self.rotation))
        self.base.resize(*GLASS[::-1 if self.rotation % 180 else 1])

    def crash(self):
        self.service.crash()
        self.service.start()
        self.connect_released_client()

    def step(self):
        actions = {self.draw: 40, self.change_layer: 25, self.add_layer: 10, self.join: 6,
                   self.draw_as_released: 5, self.kill: 5, self.remove_layer: 4, self.rotate: 4,
                   self.crash: 2}
        action, = self.dice.choices(list(actions), list(actions.values()))
        action()
        self.released.call(wire.SYNC)
        glass = np.rot90(self.daemon.sim.glass(), self.rotation // 90)
        assert np.array_equal(glass, compose(self.base, self.layers)), action.__name__


@pytest.mark.parametrize("seed", range(SEEDS))
def test_the_glass_is_what_a_plain_compositor_makes(manager, seed):  # noqa: F811
    manager.daemon.settings["panel.size"] = "{}x{}".format(*GLASS)
    manager.start()
    with contextlib.ExitStack() as stack:
        play = Play(manager, stack, seed)
        for _ in range(STEPS):
            play.step()
            manager.listen()
