"""The benchmark's exact counts. Its times are never asserted."""

import lzma
import sys

import numpy as np
import pytest
from harness import ROOT, noise, run

BENCH = ROOT / "tests/bench"
sys.path.insert(0, str(BENCH))

import model  # noqa: E402
import peers  # noqa: E402
import pipeline  # noqa: E402
import scenes  # noqa: E402
import targets  # noqa: E402
import video  # noqa: E402


def bench(*arguments, status=0):
    return run(sys.executable, BENCH / "bench.py", *arguments, status=status,
               env={"PYTHONPATH": str(ROOT / "tests/e2e")})


def first_row(output):
    headings, _, cells = ([cell.strip() for cell in line.split("|")]
                          for line in output.splitlines()[2:5])
    return dict(zip(headings, cells))


def test_counted_targets_are_met(monkeypatch):
    # A Pi 1 keeps a Pi 4's pace with a sixth of the stores to simulate.
    monkeypatch.setattr(targets, "BUSES",
                        (pipeline.LIBGPIOD, pipeline.registers("pi1"), pipeline.SPIDEV))
    named = {name: scenes.workload(name) for name in targets.WORKLOADS}
    for name in "noise", "stars":
        named[name] = scenes.Scene(name, scenes.drawn(name).frames[:2])
    results = [target for group in targets.COUNTED for target in group(named)]
    assert results
    assert [target for target in results if not target.met] == []


@pytest.mark.parametrize("name, most", [
    ("editor", 0.15), ("flick", 0.11), ("plot", 0.03), ("runner", 0.22),
    ("console", 2.2), ("sprites", 1.55), ("stars", 4),
])
def test_other_content_costs_little_beside_its_changed_pixels(name, most):
    scene = scenes.drawn(name)
    played = pipeline.play(scene, pipeline.LIBGPIOD)
    assert played.updates("bytes").sum() <= most * 2 * scene.changes.sum()


@pytest.mark.parametrize("name", ["console", "editor", "flick", "plot", "runner"])
def test_text_and_scrolling_look_as_they_do_with_exact_motion(name):
    scene = scenes.drawn(name)
    (auto, counts), (exact, _) = (video.glasses(scene, pipeline.LIBGPIOD, method)
                                  for method in ("auto", "exact"))
    assert counts["slices"] == 0
    assert np.array_equal(auto, exact)


@pytest.mark.parametrize("turned", ["panel.sync=auto", "panel.sync=off"])
@pytest.mark.parametrize("lines, whole", [(range(12, 240, 48), True), ([216], False)],
                         ids=["list", "ticker"])
def test_lines_of_text_are_told_from_video_however_memory_lies(turned, lines, whole):
    frames, random = scenes.balloon(320, 240, count=8).frames.copy(), scenes.Random(1)
    for frame in frames:
        for top in lines:
            frame[top:top + 12, 140:] = scenes.text(random, 3000, 12)[:, :180]
    _, counts = video.glasses(scenes.Scene("mixed", frames), (*pipeline.LIBGPIOD, turned), "auto")
    assert (counts["slices"] == 0) == whole


def test_video_is_exact_on_a_bus_that_keeps_up():
    clip = scenes.balloon(160, 120, count=6)
    seen, counts = video.glasses(clip, pipeline.SPIDEV, "auto")
    assert counts["slices"] == 0
    assert np.array_equal(seen, clip.frames[1:])


@pytest.mark.parametrize("bus", targets.BUSES)
def test_the_panel_takes_as_many_bytes_as_are_counted(bus):
    played = pipeline.play(scenes.drawn("editor"), bus)
    assert played.updates("bytes").tolist() == played.updates("words_seen").tolist()
    assert played.totals[0]["allocations"] > 0


def test_other_drivers_are_modelled_as_recorded():
    wire = scenes.workload("wire")
    models = (peers.luma_bytes, peers.mipi_dbi_bytes, peers.fbtft_bytes)
    assert [int(model(wire)) for model in models] == [26014, 20016, 62747]


def test_a_users_file_is_played(tmp_path):
    page = noise(135, 250)
    frames = np.array([page[:240], page[10:]]).tobytes()
    (tmp_path / "log-135x240.rgb565.xz").write_bytes(lzma.compress(frames, preset=0))
    (tmp_path / "raw").write_bytes(frames)

    scrolled = first_row(bench(tmp_path / "log-135x240.rgb565.xz").stdout)
    assert 2700 < int(scrolled["tftd"].replace(",", "")) < 2732
    assert "fbcp-ili9341" not in scrolled
    whole = bench(tmp_path / "raw", "--size", "135x240", "--set", "panel.scroll=no")
    assert first_row(whole.stdout)["tftd"] == "64,801"


@pytest.mark.parametrize("name, content, words", [
    ("a", bytes(512), "give one with --size"),
    ("a-8x8", bytes(300), "not whole 8x8 frames"),
    ("a-8x8", bytes(128), "two frames are needed"),
    ("a-8x8", scenes.XZ_MAGIC + bytes(9), "broken xz file"),
    ("a-8x500", bytes(16000), "fits no panel"),
], ids=range(5))
def test_a_bad_file_is_explained(tmp_path, name, content, words):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(scenes.BenchError, match=words):
        pipeline.play(scenes.load(tmp_path / name), pipeline.LIBGPIOD)


def test_a_users_video_is_watched(tmp_path):
    path = tmp_path / "zoom.y4m"
    run("ffmpeg", "-f", "lavfi", "-i", "mandelbrot=s=160x120", "-frames:v", 6,
        "-pix_fmt", "yuv444p", path)
    row = first_row(bench(path, "--size", "160x120").stdout)
    assert float(row["auto"]) > float(row["exact"])

    path.write_text("no video")
    assert "ffmpeg found no video" in bench(path, status=1).stderr


def test_the_kernels_best_case_is_modelled_as_by_hand():
    frames = np.zeros((2, 240, 320), "<u2")
    frames[1, 10, 20] = frames[1, 59, 119] = 1
    wire_us, calls_us, swap_us = 10011 * 8 / 32, 6 * (75 + 7.5), 5005.5 * 4 * 0.0025
    assert (model.kernel_us(scenes.Scene("dots", frames), model.ZERO, 32, pixel_size=2)
            == pytest.approx(wire_us + calls_us + swap_us))
    assert model.ZERO.spi_mhz(32) == 400 / 14


def test_bad_options_are_explained(tmp_path):
    path = tmp_path / "a-8x8"
    path.write_bytes(bytes(256))
    assert 'unknown key "speed"' in bench(path, "--set", "bus.speed=1", status=1).stderr
    assert "not a size" in bench(path, "--size", "8", status=2).stderr
