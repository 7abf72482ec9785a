"""ili-cli stream."""

import re
import subprocess

import numpy as np
import pytest

from harness import PATIENCE, ROOT, noise, rgb565
from running import running, wait_for_screen
from test_images import scene, steps_apart

WIDTH, HEIGHT = 48, 64


@pytest.fixture
def daemon(start_daemon):
    return start_daemon({"panel.size": f"{WIDTH}x{HEIGHT}"})


def test_each_format_lands_exactly(daemon):
    pixels = np.random.default_rng(1).integers(0, 256, (HEIGHT, WIDTH, 4), dtype=np.uint8)
    for arguments, frame, expected in (
            ([], noise(WIDTH, HEIGHT), noise(WIDTH, HEIGHT)),
            (["--format", "rgb24"], pixels[..., :3], rgb565(pixels)),
            (["--format", "bgra"], pixels, rgb565(pixels[..., 2::-1]))):
        daemon.cli("stream", *arguments, input=frame.tobytes())
        assert np.array_equal(daemon.screen(), expected)


def test_another_size_is_fitted_between_black_bars(daemon, tmp_path):
    daemon.cli("stream", input=noise(WIDTH, HEIGHT).tobytes())
    small = noise(WIDTH, 20)
    (tmp_path / "video").write_bytes(small.repeat(2, 0).repeat(2, 1).tobytes())
    daemon.cli("stream", tmp_path / "video", "--size", "96x40", "--fit", "none")
    assert np.array_equal(daemon.screen()[12:52], small.repeat(2, 0).repeat(2, 1)[:, 24:72])

    daemon.cli("stream", "--size", "96x40", input=np.full((40, 96), 0xF81F, "<u2").tobytes())
    expected = np.zeros((HEIGHT, WIDTH))
    expected[22:42] = 0xF81F
    assert np.array_equal(daemon.screen(), expected)


def test_frames_are_dropped_only_when_allowed(start_daemon):
    daemon = start_daemon()
    frames = [noise(240, 320, seed) for seed in range(1, 31)]

    def frames_sent(video, *arguments):
        before = daemon.stats()["bytes"]
        daemon.cli("stream", *arguments, input=b"".join(frame.tobytes() for frame in video))
        assert np.array_equal(daemon.screen(), video[-1])
        return round((daemon.stats()["bytes"] - before) / frames[0].nbytes)

    assert frames_sent(frames[:5], "--every-frame") == 5
    assert frames_sent(frames) < len(frames)


def test_a_cut_off_frame_is_an_error_and_is_not_shown(daemon):
    whole, cut = noise(WIDTH, HEIGHT, 1), noise(WIDTH, HEIGHT, 2)
    result = daemon.cli("stream", input=whole.tobytes() + cut.tobytes()[:-1], status=1)
    assert "frame 2 is cut off after 6143 bytes" in result.stderr
    assert np.array_equal(daemon.screen(), whole)


def test_frames_show_as_they_come_and_across_a_rotation(daemon):
    with running(daemon, "stream", "--fit", "stretch", "--fps", 200) as stream:
        stream.stdin.write(noise(WIDTH, HEIGHT).tobytes())
        wait_for_screen(daemon, stream, noise(WIDTH, HEIGHT))
        daemon.cli("rotate", 90)
        stream.stdin.write(np.full((HEIGHT, WIDTH), 0x07E0, "<u2").tobytes())
        stream.stdin.close()
        assert stream.wait(PATIENCE) == 0
    assert np.array_equal(daemon.screen(), np.full((WIDTH, HEIGHT), 0x07E0))


def ffmpeg(*arguments, input=b""):
    return subprocess.run(["ffmpeg", "-v", "error", *arguments, "-"], input=input, check=True,
                          stdout=subprocess.PIPE, timeout=PATIENCE).stdout


def y4m(header, *frames):
    return f"YUV4MPEG2 {header}\n".encode() + b"".join(b"FRAME\n" + frame for frame in frames)


@pytest.mark.parametrize("layout", ["yuv420p", "yuvj420p", "yuv411p", "yuv422p", "yuva444p",
                                    "yuv420p10le", "gray", "gray16le"])
def test_y4m_has_the_colours_that_ffmpeg_finds_in_it(daemon, layout):
    size = (WIDTH, HEIGHT)
    video = ffmpeg("-f", "rawvideo", "-pix_fmt", "rgb24", "-s", "%dx%d" % size, "-i", "-",
                   "-pix_fmt", layout, "-strict", "-1", "-f", "yuv4mpegpipe",
                   input=scene(*size).rotate(180).tobytes() + scene(*size).tobytes())
    rgb = ffmpeg("-i", "-", "-sws_flags", "neighbor+full_chroma_int+accurate_rnd", "-pix_fmt",
                 "rgb24", "-f", "rawvideo", input=video)
    daemon.cli("stream", input=video)
    theirs = np.frombuffer(rgb, np.uint8).reshape(2, *size[::-1], 3)[-1]
    assert steps_apart(daemon.screen(), theirs) <= 1


@pytest.mark.parametrize("page", ["README.md", "docs/drawing.md", "man/ili-cli.1.scd",
                                  "--help"])
def test_the_documented_ffmpeg_line_keeps_the_colours_of_hd_video(daemon, page):
    text = daemon.cli("stream", page).stdout if page == "--help" else (ROOT / page).read_text()
    green = np.full((36, 64, 3), (0, 158, 0), np.uint8)
    hd = ffmpeg("-f", "rawvideo", "-pix_fmt", "rgb24", "-s", "64x36", "-i", "-", "-vf",
                "scale=out_color_matrix=bt709,format=yuv420p", "-colorspace", "bt709", "-c:v",
                "ffv1", "-f", "matroska", input=green.tobytes())
    options = re.search(r"ffmpeg .*?mp4 (.*?yuv4mpegpipe)", text, re.DOTALL)[1].replace("\\", "")
    daemon.cli("stream", "--fit", "stretch", input=ffmpeg("-i", "-", *options.split(), input=hd))
    assert steps_apart(daemon.screen()[:1, :1], green[:1, :1]) <= 1


@pytest.mark.parametrize("dither", [[], ["--dither"]])
@pytest.mark.parametrize("kind", ["rgb565le", "rgb24", "bgra", "yuv420p", "yuv444p"])
def test_cover_shows_the_middle_in_every_format(daemon, kind, dither):
    wide = np.zeros((32, 72, 3), np.uint8)
    wide[:, :, 2], wide[:16, 24:48], wide[16:, 24:48] = 255, (255, 0, 0), (0, 255, 0)
    is_raw = not kind.startswith("yuv")
    frame = ffmpeg("-f", "rawvideo", "-pix_fmt", "rgb24", "-s", "72x32", "-i", "-", "-sws_flags",
                   "neighbor", "-pix_fmt", kind, "-f", "rawvideo" if is_raw else "yuv4mpegpipe",
                   input=wide.tobytes())
    daemon.cli("stream", "--fit", "cover", *dither,
               *(["--format", kind, "--size", "72x32"] if is_raw else []), input=frame)
    rows = np.r_[:26, 38:64]  # away from the edge between the colours, which is smoothed
    assert steps_apart(daemon.screen()[rows], wide[:, 24:48].repeat(2, 0).repeat(2, 1)[rows]) <= 1


def test_y4m_with_odd_sides_rounds_its_colour_planes_up(daemon):
    black, red = bytes([16] * 9 + [128] * 8), bytes([81] * 9 + [90] * 4 + [240] * 4)
    daemon.cli("stream", "--fit", "stretch", input=y4m("W3 H3", black, red))
    assert (daemon.screen() == 0xF800).all()


def test_y4m_keeps_its_shape_whichever_way_the_screen_is_turned(daemon):
    def lit(video):
        daemon.cli("stream", input=video)
        screen = daemon.screen()
        assert set(screen.flat) <= {0, 0xFFFF}
        return int(screen.any(axis=0).sum()), int(screen.any(axis=1).sum())

    white = b"\xEB" * 32 * 16
    assert lit(y4m("W32 H16 F30000:1001 Ip A1:1 Cmono XYZ=1", white)) == (48, 24)
    assert lit(y4m("W32 H16 A3:2 Cmono", white)) == (48, 16)
    daemon.cli("rotate", 90)
    assert lit(y4m("W32 H16 F0:0 A0:0 Cmono", white)) == (64, 32)


def test_y4m_sets_the_pace_unless_fps_is_given(daemon):
    video = y4m("W1 H1 F1:3600 Cmono", b"\xEB", b"\x10")
    with running(daemon, "stream", "--fit", "stretch") as stream:
        stream.stdin.write(video)
        stream.stdin.close()
        wait_for_screen(daemon, stream, np.full((HEIGHT, WIDTH), 0xFFFF))
    daemon.cli("stream", "--fit", "stretch", "--fps", 200, input=video)
    assert not daemon.screen().any()


def test_raw_frames_may_start_as_the_header_does(daemon):
    daemon.cli("stream", "--size", "1x1", "--fit", "stretch", input=b"YUV4MPEG")
    assert (daemon.screen() == int.from_bytes(b"EG", "little")).all()


def test_bad_y4m_is_explained(daemon):
    for video, cause in [(y4m("W4"), "gives no size"), (y4m("W4 H0"), '"H0" in the Y4M header'),
                         (y4m("W9999 H4"), "1 to 8192"), (y4m("W4 H4 Cbayer"), "-pix_fmt yuv420p"),
                         (y4m("W4 H4 F30"), "such as 30:1"),
                         (y4m("W4 H4", bytes(23)), "frame 1 is cut off after 23 of its 24 bytes"),
                         (y4m("W4 H4", bytes(25), bytes(24)), "frame 2 does not start with FRAME")]:
        assert cause in daemon.cli("stream", input=video, status=1).stderr


def test_mistakes_are_named(daemon, tmp_path):
    assert "rgb565le, rgb24, bgra" in daemon.cli("stream", "--format=yuv420p", status=2).stderr
    assert "at most 8192" in daemon.cli("stream", "--size=99999x99999", status=2).stderr
    assert "cannot open" in daemon.cli("stream", tmp_path / "missing", status=1).stderr
    assert "Is a directory" in daemon.cli("stream", tmp_path, status=1).stderr
    assert "no frames" in daemon.cli("stream").stderr


def test_rgba_is_blended_over_black_and_not_over_the_last_frame(daemon):
    frame = np.random.default_rng(1).integers(0, 256, (HEIGHT, WIDTH, 4), dtype=np.uint8)
    frame[:5, :, 3] = 255
    daemon.cli("stream", "--format", "rgba", input=b"\xff" * frame.size + frame.tobytes())
    assert np.array_equal(daemon.screen(), rgb565(np.round(frame * (frame[..., 3:] / 255))))
