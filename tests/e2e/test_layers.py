"""Layers through liblcd and on the wire: what they show, how long they live, and their limits."""

import contextlib
import struct

import numpy as np
import pytest

import wire
from harness import noise, wait_until
from test_restart import manager, service  # noqa: F401
from wire import COLOR_KEY, HIDDEN, IN_LAYER, NOTICE, Connection, Puppet, words

RED, GREEN, BLUE = 0xF800, 0x07E0, 0x001F
BOX = (10, 20, 30, 40)
ALL = wire.EVERYTHING


def painted(*boxes, size=(240, 320), ground=0):
    picture = np.full(size[::-1], ground, "u2")
    for (x, y, width, height), color in boxes:
        picture[y:y + height, x:x + width] = color
    return picture


def wait_for(daemon, expected):
    wait_until(lambda: np.array_equal(daemon.screen(), expected))


def test_what_was_drawn_beneath_comes_back_when_the_owner_is_killed(daemon):
    with Connection(daemon).hello() as released, Puppet(daemon).open(BOX) as owner:
        owner.show(ALL, RED)
        released.show(beneath := noise(240, 320))
        composed = beneath.copy()
        composed[20:60, 10:40] = RED
        assert np.array_equal(daemon.screen(), composed)
        for request in wire.READ_PIXELS, wire.COPY_PICTURE:
            assert np.array_equal(released.pixels(request, 0, 0, 240, 320), composed)
        assert np.array_equal(released.canvas, beneath)
        assert owner.ask("read", 0, 0) == str(RED)
        owner.kill()
        wait_for(daemon, beneath)


def test_drawing_that_cannot_be_seen_sends_nothing(daemon):
    with Puppet(daemon) as beneath, Puppet(daemon).open(BOX, z=1) as cover, \
            Puppet(daemon).open((0, 0, 50, 50), flags=HIDDEN) as hidden:
        cover.show(ALL, RED)
        before = daemon.stats()["bytes"]
        beneath.show(BOX, GREEN)
        hidden.show(ALL, BLUE)
        assert daemon.stats()["bytes"] == before


def test_a_log_still_scrolls_in_hardware_under_a_clock(daemon):
    lines = noise(240, 320 + 80)
    with Connection(daemon).hello() as log, Puppet(daemon).open((180, 0, 60, 20)) as clock:
        clock.show(ALL, RED)
        log.show(lines[:320])
        before = daemon.stats()
        for top in range(8, 81, 8):
            log.show(lines[top:top + 320])
        after = daemon.stats()
        lines[80:100, 180:] = RED
        assert np.array_equal(daemon.screen(), lines[80:])
    assert after["scrolls"] - before["scrolls"] == 10
    assert after["pixels"] - before["pixels"] <= 10 * 1.1 * (240 * 8 + 60 * 20)


@pytest.mark.parametrize("wish", ["box", "10,20,30,40"])
def test_an_unchanged_program_runs_in_a_box(daemon, wish):
    with Puppet(daemon).open((10, 20, 30, 40) if wish == "box" else (0, 0, 1, 1), name="box"), \
            Puppet(daemon, TFTD_LAYER=wish) as program:
        assert program.ask("size") == "30x40"
        program.show(ALL, GREEN)
        assert np.array_equal(daemon.screen(), painted((BOX, GREEN)))
        assert '"width":30,"height":40,"screen_width":240' in \
            daemon.cli("info", "--json", env={"TFTD_LAYER": wish}).stdout


@pytest.mark.parametrize("wish, reason", [
    ("clok", 'there is no layer "clok"; did you mean "clock"?'),
    ("other", "'ili-cli layer add' makes one"),
    ("1,2,3", 'as X,Y,W,H, not as "1,2,3"'),
    ("0,0,0,0", "width and height are 1 to 320"),
    ("a b", "letters, digits"),
    ("x" * 32, "31 characters at most"),
])
def test_a_wrong_tftd_layer_is_explained(daemon, wish, reason):
    with Puppet(daemon).open(BOX, name="clock"):
        assert reason in daemon.cli("fill", "red", env={"TFTD_LAYER": wish}, status=1).stderr


def test_a_layer_with_a_lifetime_outlives_its_program_and_then_goes(daemon):
    with Puppet(daemon).open(BOX, lifetime_ms=600_000, name="brief") as client:
        client.show(ALL, RED)
    with Puppet(daemon).open((0, 0, 0, 0), name="brief") as client:
        name, *box, _, _, left, _, _ = client.ask("get").split()
        assert (name, tuple(map(int, box))) == ("brief", BOX) and 500_000 < int(left) <= 600_000
        assert np.array_equal(daemon.screen(), painted((BOX, RED)))
        client.do("listen")
        client.do("set", *BOX, 0, 0, 50)
        wait_for(daemon, painted())
        for call in ("await-event",), ("present", *ALL), ("get",), ("read", 0, 0), ("remove",):
            assert client.ask(*call) == "ENOENT the layer has been removed"
        client.do("sync")


def test_a_program_learns_that_another_has_resized_its_layer(daemon):
    with Puppet(daemon).open(BOX, name="shared") as drawer, \
            Puppet(daemon, TFTD_LAYER="shared") as listener, \
            Puppet(daemon, TFTD_LAYER="shared") as manager_:
        listener.do("listen")
        drawer.show(ALL, RED)
        manager_.do("set", 10, 20, 50, 30)
        assert drawer.ask("present", *ALL) == \
            "ESTALE the layer has been resized and is now 50x30; try again"
        assert listener.ask("await-event") == "geometry 50x30"
        drawer.show((40, 0, 10, 30), BLUE)
        listener.show((30, 0, 10, 30), GREEN)
        listener.do("present", *ALL)
        listener.do("sync")
    assert np.array_equal(daemon.screen(), painted(
        ((10, 20, 30, 30), RED), ((40, 20, 10, 30), GREEN), ((50, 20, 10, 30), BLUE)))


def test_notices_stack_above_all_and_stay_centred(daemon):
    with Puppet(daemon).open((0, 0, 100, 20), flags=NOTICE) as older, \
            Puppet(daemon).open((0, 0, 200, 30), flags=NOTICE) as newer, \
            Puppet(daemon).open((0, 0, 320, 320), z=2**31 - 1) as cover:
        older.show(ALL, RED)
        newer.show(ALL, GREEN)
        cover.show(ALL, BLUE)
        assert np.array_equal(daemon.screen(), painted(
            ((20, 6, 200, 30), GREEN), ((70, 42, 100, 20), RED), ground=BLUE))
        newer.do("remove")
        newer.do("rotate", 90)
        assert np.array_equal(daemon.screen(),
                              painted(((110, 6, 100, 20), RED), size=(320, 240), ground=BLUE))


# ---- Limits, and nonsense ----

def try_layer(daemon, settings):
    with Connection(daemon) as client:
        reply = client.ask(wire.HELLO, wire.greeting(IN_LAYER, settings))
    return reply.refusal() if reply.status else (None, "")


def test_the_limits_are_refused_clearly_and_can_be_left(daemon):
    for index in range(20):
        assert try_layer(daemon, wire.layer((0, 0, 320, 320), name=b"%d" % index))[0] is None
    code, reason = try_layer(daemon, wire.layer((0, 0, 320, 320)))
    assert code == "ENOSPC" and "layers may hold 4096 KiB of pixels together" in reason
    for index in range(20, wire.MAX_LAYERS):
        assert try_layer(daemon, wire.layer(BOX, name=b"%d" % index))[0] is None
    code, reason = try_layer(daemon, wire.layer(BOX))
    assert code == "ENOSPC" and "there are 32 layers already" in reason

    with Puppet(daemon, TFTD_LAYER="31") as client:
        assert client.ask("set", 0, 0, 320, 320).startswith("ENOSPC")
        assert len(wire.layers(daemon)) == wire.MAX_LAYERS
        client.do("remove")
        client.open(BOX)


@pytest.mark.parametrize("settings, reason", [
    (wire.layer((0, 0, 321, 1)), "1 to 320, the screen's longer side, not 321x1"),
    (wire.layer((0, 0, 5, -1)), "not 5x-1"),
    (wire.layer((2**31 - 1, 0, 5, 5)), "within 32767 pixels"),
    (wire.layer((0, -2**31, 5, 5)), "within 32767 pixels"),
    (wire.layer(BOX, transparency=101), "0 to 100 percent, not 101"),
    (wire.layer(BOX, lifetime_ms=-1), "cannot be negative"),
    (wire.layer(BOX, flags=64), "does not know the layer flags 0x40"),
    (wire.layer(BOX, color_key=1 << 16), "not an RGB565 colour"),
])
def test_wrong_settings_change_nothing(daemon, settings, reason):
    with Connection(daemon).hello(body=wire.greeting(IN_LAYER, wire.layer(BOX))) as client:
        before = wire.layers(daemon)
        for code, text in (try_layer(daemon, settings),
                           client.ask(wire.SET_LAYER, settings).refusal()):
            assert code == "EINVAL" and reason in text
        assert wire.layers(daemon) == before


def test_wrong_greetings_and_requests_are_refused(daemon):
    for name in b"x" * 32, b"a\nb", b"\xff":
        assert try_layer(daemon, wire.layer(BOX, name=name))[0] == "EINVAL"
    with Connection(daemon) as client:
        assert "hello flags 0x80" in client.ask(wire.HELLO, wire.greeting(128)).refusal()[1]
    with Connection(daemon).hello() as client:
        for request in wire.GET_LAYER, wire.REMOVE_LAYER:
            assert client.ask(request).refusal()[0] == "ENOENT"


def test_the_welcome_is_as_documented(daemon):
    settings = wire.layer(BOX, z=-3, flags=COLOR_KEY, color_key=BLUE, name=b"named")
    with Connection(daemon) as client:
        welcome = client.call(wire.HELLO, wire.greeting(IN_LAYER, settings))
        store_id, *rest, layer_id = struct.unpack_from("=3I5iI", welcome.body)
        assert store_id and layer_id and rest == [1, 0, 320, 0, 0, 0, 0]
        assert welcome.body[36:] == settings[4:] == client.call(wire.GET_LAYER).body[4:]
        assert (welcome.width, welcome.height) == (30, 40)
        assert welcome.file.read(2400) == struct.pack("=H", BLUE) * 1200
        assert client.call(wire.HELLO, words(wire.MAGIC, wire.VERSION, wire.DRAW)).file is None


# ---- Restarts ----

@pytest.mark.parametrize("ending", ["crash", "stop"])
def test_layers_survive_a_restart_unless_their_owners_have_gone(manager, ending):  # noqa: F811
    daemon = manager.daemon
    manager.start()
    boxes = [(20 * i, 0, 20, 20) for i in range(6)]
    with contextlib.ExitStack() as stack:
        named, timed, idle, dies_before, dies_after, closes = clients = [
            stack.enter_context(Puppet(daemon)) for _ in boxes]
        named.open(boxes[0], name="named")
        timed.open(boxes[1], lifetime_ms=600_000)
        for client, box in zip(clients[2:], boxes[2:]):
            client.open(box)
        for client in clients:
            client.show(ALL, RED)
        named.kill()
        timed.kill()
        idle.do("fill", *ALL, GREEN)

        manager.crash() if ending == "crash" else (daemon.stop(), manager.listen())
        dies_before.kill()
        manager.start()
        assert np.array_equal(daemon.screen(),
                              painted(((0, 0, 60, 20), RED), ((80, 0, 40, 20), RED)))
        dies_after.kill()
        closes.do("close")
        wait_for(daemon, painted(((0, 0, 60, 20), RED)))

        idle.do("present", *ALL)
        wait_for(daemon, painted(((0, 0, 40, 20), RED), (boxes[2], GREEN)))
    wait_for(daemon, painted(((0, 0, 40, 20), RED)))
    assert 500 < float(wire.layers(daemon)[1]["seconds_left"]) < 600


@pytest.mark.parametrize("name", ["-", "named"])
def test_a_program_that_only_listens_gets_its_layer_back(service, name):  # noqa: F811
    daemon, crash, start = service
    with Puppet(daemon).open(BOX, name=name) as client:
        client.show(ALL, RED)
        client.do("listen")
        crash()
        start()
        assert client.ask("await-event") == "geometry 30x40"
        wait_for(daemon, painted((BOX, RED)))


def test_a_layer_that_was_removed_does_not_return_with_its_program(manager):  # noqa: F811
    daemon = manager.daemon
    manager.start()
    with Puppet(daemon).open(BOX, name="named") as client:
        manager.crash()
        manager.start()
        with Puppet(daemon, TFTD_LAYER="named") as remover:
            remover.do("remove")
        assert client.ask("present", *ALL) == "ENOENT the layer has been removed"
    assert wire.layers(daemon) == []


def test_a_program_does_not_bring_back_the_layer_that_it_removed(service):  # noqa: F811
    daemon, crash, start = service
    with Puppet(daemon).open(BOX) as client:
        client.do("remove")
        crash()
        start()
        assert client.ask("sync") == "ENOENT the layer has been removed"
        assert wire.layers(daemon) == []
