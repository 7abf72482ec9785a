/* Random updates at random times, judged by the simulated scan. */
#include <math.h>

#include "watch.h"

#define UPDATES 30

static void paint_boxes(struct rig *rig)
{
	int limit = random_below(&rig->seed, 2) ? 4 : MAX(rig->width, rig->height);

	for (int count = 1 + random_below(&rig->seed, 4); count > 0; count--) {
		int width = 1 + random_below(&rig->seed, MIN(limit, rig->width));
		int height = 1 + random_below(&rig->seed, rig->height);

		paint_box(rig, random_below(&rig->seed, rig->width - width + 1),
		          random_below(&rig->seed, rig->height - height + 1), width, height);
	}
}

/* Either way along the glass's long side, which the chip can scroll, between fixed bands or not. */
static void scroll(struct rig *rig, int band)
{
	bool sideways = rig->scene.rotation % 180;
	int lines = (sideways ? rig->width : rig->height) - 2 * band;
	int step = 1 + random_below(&rig->seed, lines / 4), kept = lines - step;
	bool back = random_below(&rig->seed, 2);
	ptrdiff_t from = band + (back ? 0 : step), to = band + (back ? step : 0);
	int fresh = back ? band : band + kept;
	uint16_t *pixels = rig->pixels;

	if (!sideways) {
		memmove(pixels + to * rig->width, pixels + from * rig->width,
		        sizeof(*pixels) * kept * rig->width);
		paint_box(rig, 0, fresh, rig->width, step);
		return;
	}
	for (int y = 0; y < rig->height; y++, pixels += rig->width)
		memmove(pixels + to, pixels + from, sizeof(*pixels) * kept);
	paint_box(rig, fresh, 0, step, rig->height);
}

/* Back to back, at a video's rate, or after the scan has had time to drift. */
static void pause_at_random(struct rig *rig)
{
	static const int longest_us[] = { 1, 1, 3000, 40000, 40000, 40000, 300000, 5000000 };
	int limit = longest_us[random_below(&rig->seed, ARRAY_SIZE(longest_us))];

	sim_advance(rig->sim, random_below(&rig->seed, limit) * NS_PER_US);
}

static void change_at_random(struct rig *rig, bool may_scroll)
{
	int kind = random_below(&rig->seed, may_scroll ? 12 : 6);

	if (kind == 0)
		rig_randomize(rig);
	else if (kind < 6)
		paint_boxes(rig);
	else
		scroll(rig, kind < 10 ? 0 : 16);
}

static void show_in_time(struct rig *rig)
{
	const struct sync_status *sync = &rig->counters.sync;
	uint64_t waited_ns = sync->wait_ns;

	/* After a pause, TE must first be waited for. */
	double most_periods = strstr(rig->settings, BY_TE) ? 2.05 : 1.05, periods;

	show_and_judge(rig);
	periods = (double)(sync->wait_ns - waited_ns) * sync->refresh_hz / NS_PER_SECOND;
	if (periods > most_periods)
		fail_msg("%s: an update waited %.2f periods", rig->settings, periods);
}

static void play(const char *settings, int rotation)
{
	struct rig rig;
	bool may_scroll;

	start_watching(&rig, "%s panel.rotation=%d", settings, rotation);
	rig.seed += rotation;

	/* Where the porches are not known, the front one cannot be hit. */
	may_scroll = !strstr(rig.settings, "st7796s");
	assert_string_equal(source_of(&rig), strstr(settings, BY_TE) ? "te" : "45h");
	for (int i = 0; i < UPDATES; i++) {
		pause_at_random(&rig);
		change_at_random(&rig, may_scroll);
		show_in_time(&rig);
	}
	if (torn_passes(&rig) || rig.counters.sync.untimed)
		fail_msg("%s: %d passes were torn, and %d updates not timed", rig.settings,
		         (int)torn_passes(&rig), (int)rig.counters.sync.untimed);
	assert_int_equal(rig.counters.scrolls > 0, may_scroll);
	rig_check_glass(&rig);
	if (rig_facts(&rig).reads_pixels)
		rig_check_readback(&rig, (struct window){ 3, 40, 9, rig.height - 2 });
	rig_finish(&rig);
}

static void play_in_every_rotation(const char *settings)
{
	for (int rotation = 0; rotation < 360; rotation += 90)
		play(settings, rotation);
}

TEST(nothing_tears_by_45h)
{
	play_in_every_rotation(REGISTERS);
	play_in_every_rotation(FAST_SPI "panel.mirror=yes");
}

TEST(nothing_tears_by_te)
{
	play_in_every_rotation(REGISTERS BY_TE "panel.mirror=yes");
	play_in_every_rotation(FAST_SPI BY_TE "bus.read=no panel.controller=ili9341");
}

TEST(nothing_tears_on_modules_that_differ)
{
	static const char *const modules[] = {
		FAST_SPI "sim.variant=scrolls-at-once",
		FAST_SPI "sim.variant=scanline-halved",
		FAST_SPI "sim.scan_clock=85",
		FAST_SPI "panel.controller=st7789v panel.size=240x240",
		FAST_SPI "panel.controller=st7789v panel.size=135x240 " BY_TE,
		REGISTERS "panel.controller=st7796s panel.size=160x480 " BY_TE,
	};

	for (size_t i = 0; i < ARRAY_SIZE(modules); i++)
		play(modules[i], i % 2 ? 270 : 180);
}

TEST(without_sync_the_same_updates_tear)
{
	struct rig rig;

	start_watching(&rig, FAST_SPI "panel.sync=off");
	update_corners(&rig, 20);
	assert_true(torn_passes(&rig) >= 10);
	assert_int_equal(rig.counters.sync.wait_ns, 0);
	rig_finish(&rig);
}

TEST(an_update_that_cannot_fit_goes_at_once_and_a_small_one_is_still_timed)
{
	struct rig rig;

	start_watching(&rig, "sim.call_times=typical bus.gpio=libgpiod panel.rotation=90");
	update_corners(&rig, 20);
	assert_int_equal(torn_passes(&rig), 0);

	uint64_t waited_ns = rig.counters.sync.wait_ns, read = rig.counters.other.bytes_read;

	paint_box(&rig, 0, 0, 200, 200);
	show_and_judge(&rig);
	assert_int_equal(rig.counters.sync.untimed, 1);
	assert_int_equal(rig.counters.sync.wait_ns, waited_ns);
	assert_int_equal(rig.counters.other.bytes_read, read);
	rig_finish(&rig);
}

TEST(the_refresh_rate_suits_the_bus_and_does_not_flicker)
{
	static const struct {
		const char *settings;
		double least_hz, most_hz;
	} buses[] = {
		{ REGISTERS, 83, 92 },
		{ FAST_SPI, 72, 79 },
		{ "sim.bus=spi bus.speed_hz=16MHz", 60, 70 },
		{ "sim.bus=spi bus.speed_hz=16MHz sim.scan_clock=80", 60, 63 },
		{ "sim.bus=spi bus.speed_hz=16MHz panel.controller=st7789v", 60, 63 },
		{ "sim.bus=spi bus.speed_hz=16MHz panel.controller=st7789v sim.scan_clock=90", 60,
		  63 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(buses); i++) {
		struct rig rig;
		double hz;

		start_watching(&rig, "%s", buses[i].settings);
		hz = sim_refresh_hz(rig.sim);
		if (hz < buses[i].least_hz || hz > buses[i].most_hz)
			fail_msg("%s: %.1f Hz", rig.settings, hz);
		assert_true(fabs(rig.counters.sync.refresh_hz / hz - 1) < 0.01);
		rig_finish(&rig);
	}
}

TEST(the_measured_rate_follows_the_drift)
{
	for (int te = 0; te < 2; te++) {
		struct rig rig;
		double first_hz;

		start_watching(&rig, FAST_SPI "%s", te ? BY_TE : "");
		first_hz = sim_refresh_hz(rig.sim);
		update_corners(&rig, 600);
		assert_true(sim_refresh_hz(rig.sim) > 1.008 * first_hz);
		assert_true(fabs(rig.counters.sync.refresh_hz / sim_refresh_hz(rig.sim) - 1) <
		            0.001);

		/* From the fastest to the slowest, unseen. */
		rig_command(&rig, "wait 70000");
		update_corners(&rig, 5);
		assert_true(fabs(rig.counters.sync.refresh_hz / sim_refresh_hz(rig.sim) - 1) <
		            0.005);
		assert_int_equal(torn_passes(&rig), 0);
		rig_finish(&rig);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(nothing_tears_by_45h),
		cmocka_unit_test(nothing_tears_by_te),
		cmocka_unit_test(nothing_tears_on_modules_that_differ),
		cmocka_unit_test(without_sync_the_same_updates_tear),
		cmocka_unit_test(
			an_update_that_cannot_fit_goes_at_once_and_a_small_one_is_still_timed),
		cmocka_unit_test(the_refresh_rate_suits_the_bus_and_does_not_flicker),
		cmocka_unit_test(the_measured_rate_follows_the_drift),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
