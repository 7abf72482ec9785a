"""GIF and WebP, frame by frame against Pillow's decoders, and played by ili-cli image."""

import io
import struct

import numpy as np
import pytest
from PIL import Image, ImageSequence

from harness import BUILD, ILI_CLI, noise, rgb565, run
from running import running, wait_for_screen
from test_images import centred, check_decoding, saved, scene, speckles, steps_apart

SIZE = (40, 30)


def sprites(alpha, background, hole=False):
    """A block that moves, so that encoders send part of the picture."""
    frames = [Image.new("RGBA", SIZE, background) for _ in range(4)]
    for step, frame in enumerate(frames):
        frame.paste((250, 60 * step, 40, alpha), (2 + 7 * step, 3 + 4 * step, 16 + 7 * step, 25))
        if hole:
            frame.putpixel((8 + 7 * step, 20), background)
    return frames


def animated(frames, kind, **options):
    options.setdefault("duration", [20, 30, 250, 40][:len(frames)])
    return saved(frames[0], kind, save_all=True, append_images=frames[1:], **options)


def gif_frame(box, indices, disposal=0, transparent=None, delay=2):
    """Pillow chooses each frame's rectangle itself. This sends every index as a 3-bit code."""
    codes = [code for index in indices for code in (4, index)] + [5]
    data = sum(code << 3 * at for at, code in enumerate(codes)).to_bytes(
        (3 * len(codes) + 7) // 8, "little")
    flags = disposal << 2 | (transparent is not None)
    return (struct.pack("<3sBHBx", b"!\xF9\4", flags, delay, transparent or 0)
            + struct.pack("<c4HxBB", b",", *box, 2, len(data)) + data + b"\0")


def gif(*frames, size=(6, 4), background=2):
    palette = bytes([0, 0, 0, 255, 0, 0, 0, 255, 0, 255, 255, 255])
    return struct.pack("<6sHHBBx", b"GIF89a", *size, 0x81, background) + palette + b"".join(
        frames) + b";"


def disposing(disposal, transparent):
    return gif(gif_frame((0, 0, 6, 4), [1, 3, 0] * 8, 1, transparent),
               gif_frame((1, 1, 3, 2), [3, 0, 3, 2, 2, 1], disposal, transparent),
               gif_frame((3, 0, 2, 2), [2, 0, 0, 2], disposal, transparent),
               gif_frame((0, 3, 1, 1), [3], 0, transparent))


FILES = {
    "opaque.gif": animated(sprites(255, "navy"), "GIF"),
    "transparent.gif": animated(sprites(255, (0, 0, 0, 0), hole=True), "GIF", disposal=2),
    **{f"disposal-{disposal}-{transparent}.gif": disposing(disposal, transparent)
       for disposal in (1, 2, 3) for transparent in (None, 0)},
    "lossless.webp": animated(sprites(255, "navy"), "WEBP", lossless=True),
    "lossy.webp": animated(sprites(255, "navy"), "WEBP"),
    "alpha.webp": animated(sprites(120, (0, 0, 0, 0)), "WEBP", lossless=True),
    "lossy-alpha.webp": animated(sprites(120, (9, 200, 9, 60)), "WEBP", minimize_size=True),
}


def our_frames(file, size):
    listing = run(BUILD / "tests/unit/draw/list-frames", *size, input=file).stdout
    rows = [np.array(line.split(), int) for line in listing.splitlines()]
    return [(row[0], row[1:].reshape(size[::-1])) for row in rows]


def pillows_frames(file):
    return [(frame.convert("RGBA"), frame.info["duration"])
            for frame in ImageSequence.Iterator(Image.open(io.BytesIO(file)))]


@pytest.mark.parametrize("name", FILES)
def test_each_frame_and_its_time_are_pillows(name):
    theirs = pillows_frames(FILES[name])
    size = theirs[0][0].size
    ours = our_frames(FILES[name], size)
    assert [delay for delay, _ in ours] == [delay for _, delay in theirs] and len(ours) == 4
    for (_, pixels), (frame, _) in zip(ours, theirs):
        assert steps_apart(pixels, centred(frame, "blue", size)) <= ("alpha" in name)


def test_an_opaque_frame_of_a_transparent_gif_is_cleared_to_transparent():
    """Pillow reads its own file back with black boxes; browsers show the frames that went in."""
    frames = sprites(255, (0, 0, 0, 0))
    ours = our_frames(animated(frames, "GIF", disposal=2), SIZE)
    assert [steps_apart(pixels, centred(frame, "blue", SIZE))
            for (_, pixels), frame in zip(ours, frames)] == [0] * 4


def test_files_that_browsers_forgive_are_played():
    red = gif_frame((0, 0, 2, 1), [1, 1], delay=0)
    overhanging = gif_frame((1, 0, 2, 2), [3, 2, 2, 2], delay=1)
    frames = our_frames(gif(red, b"\0", overhanging, size=(0, 0))[:-1], (2, 1))
    assert [(delay, *pixels[0]) for delay, pixels in frames] == [
        (100, 0xF800, 0xF800), (100, 0xF800, 0xFFFF)]


def test_stills_are_exact(daemon):
    exif = Image.Exif()
    exif[0x0112] = 6
    check_decoding(daemon, {
        "interlaced": saved(scene(37, 29), "GIF", interlace=True),
        "in order": saved(scene(37, 29), "GIF", interlace=False),
        "lossy": saved(scene(37, 29), "WEBP"),
        "turned": saved(scene(37, 29), "WEBP", lossless=True, exif=exif.tobytes()),
    })
    check_decoding(daemon, {"lossy alpha": saved(speckles("RGBA"), "WEBP"),
                            "lossless alpha": saved(speckles("RGBA"), "WEBP", lossless=True)}, 1)


@pytest.fixture
def small(start_daemon):
    return start_daemon({"panel.size": "40x30"})


@pytest.mark.parametrize("name", ["transparent.gif", "alpha.webp"])
def test_it_plays_once_and_leaves_no_trail(small, name):
    small.cli("fill", "blue")
    before = small.stats()["presents"]
    small.cli("image", "-", input=FILES[name])
    assert small.stats()["presents"] - before == 4
    last, _ = pillows_frames(FILES[name])[-1]
    assert steps_apart(small.screen(), centred(last, "blue", SIZE)) <= 1


@pytest.mark.parametrize("kind", ["GIF", "WEBP"])
def test_it_loops_from_a_pipe_and_across_a_rotation(small, kind):
    colors = ["red", "lime"]
    file = animated([Image.new("RGB", SIZE, color) for color in colors], kind, lossless=True,
                    duration=[70, 110])
    with running(small, "image", "-", "--loop", "--fit", "stretch") as player:
        player.stdin.write(file)
        player.stdin.close()
        for size in SIZE, SIZE[::-1]:
            for color in colors * 2:
                wait_for_screen(small, player, rgb565(Image.new("RGB", size, color)))
            small.cli("rotate", 90)


def test_a_still_does_not_loop_and_a_batch_draws_the_first_frame(small, tmp_path):
    for kind in "GIF", "PNG":
        small.cli("image", "-", "--loop", input=saved(scene(*SIZE), kind))
    (tmp_path / "a.gif").write_bytes(FILES["opaque.gif"])
    small.cli("batch", input=f"fill red\nimage {tmp_path}/a.gif")
    assert steps_apart(small.screen(), pillows_frames(FILES["opaque.gif"])[0][0]) == 0
    assert "cannot --loop" in small.cli("batch", input="image a.gif --loop", status=2).stderr


def test_a_bad_file_is_explained_and_leaves_the_screen(small):
    still = saved(scene(*SIZE), "WEBP", lossless=True)
    moving = FILES["lossless.webp"]
    small.cli("stream", input=noise(*SIZE).tobytes())
    for file, cause in [
        (saved(scene(*SIZE), "GIF")[:900], "ends before the picture does"),
        (still[:-9], "ends before the picture does"),
        (gif(), "holds no picture"),
        (gif(b"junk"), "GIF file is damaged"),
        (gif(gif_frame((0, 0, 1, 1), [1]), size=(20000, 20000)), "limit is 75 megapixels"),
        (moving[:24] + b"\xFF" * 6 + moving[30:], "limit is 75 megapixels"),
        (moving[:24] + bytes(6) + moving[30:], "outside the picture"),
        (still[:20] + bytes(len(still) - 20), "WebP file is damaged"),
        (still[:16] + b"\xFF" * 4 + still[20:], "chunk is too long"),
    ]:
        assert cause in small.cli("image", "-", input=file, status=1).stderr
    assert np.array_equal(small.screen(), noise(*SIZE))


def test_a_cut_off_animation_stops_at_its_last_good_frame(small):
    for name in "opaque.gif", "lossless.webp":
        result = small.cli("image", "-", input=FILES[name][:-8], status=1)
        assert "ends before" in result.stderr
        assert steps_apart(small.screen(), pillows_frames(FILES[name])[2][0]) == 0


def test_a_picture_off_the_screen_is_warned_of(small):
    picture = saved(Image.new("RGB", (4, 4), "red"), "PNG")
    assert "off the screen" in small.cli("image", "-", "--box", "500,0,9,9", input=picture).stderr
    assert small.cli("image", "-", "--box", "-3,0,9,9", input=picture).stderr == ""


def test_an_endless_pipe_is_not_copied_to_the_disk_for_ever(daemon):
    result = run("sh", "-c", 'yes | "$0" --socket "$1" image - --loop', ILI_CLI, daemon.socket,
                 status=1)
    assert "at most 128 MiB" in result.stderr
