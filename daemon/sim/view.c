/* What a person sees: the glass while the backlight is on, and black while it is off. */
#include <endian.h>

#include "model.h"

/* A backlight that nothing switches is always on. */
bool sim_view_is_lit(const struct sim *sim)
{
	if (sim->nets.of[SIM_BACKLIGHT] &&
	    sim_is_high(sim, SIM_BACKLIGHT) == sim->settings.backlight_active_low)
		return false;
	return sim_stmpe610_lights_backlight(&sim->touch.stmpe610);
}

void sim_view_watch(struct sim *sim)
{
	const struct sim_modes *modes = &sim->controller.modes;
	bool white = sim->powered && !(modes->awake && modes->display_on) && sim_view_is_lit(sim);

	sim->monitor.counters.white_flashes += white && !sim->looks_white;
	sim->looks_white = white;
}

/* Writes " WIDTH HEIGHT", a newline, and the pixels as little-endian RGB565. */
int sim_view_write(struct sim *sim, bool lit, FILE *stream, struct error *error)
{
	const struct sim_glass *glass = &sim->controller.glass;
	size_t count = (size_t)glass->width * glass->height;
	AUTO_FREE uint16_t *pixels = calloc(count, sizeof(*pixels));

	if (!pixels)
		return error_no_memory(error);
	if (lit)
		sim_glass_render(&sim->controller, pixels);
	for (size_t i = 0; i < count; i++)
		pixels[i] = htole16(pixels[i]);
	fprintf(stream, " %d %d\n", glass->width, glass->height);
	fwrite(pixels, sizeof(*pixels), count, stream);
	return 0;
}

/* The simulator ends with the program, so this is how a test sees what that has left behind. */
void sim_view_save(struct sim *sim)
{
	const char *path = sim->settings.last_view;
	FILE *file = sim->powered && *path ? fopen(path, "we") : NULL;

	if (!file)
		return;
	fprintf(file, "%llu", (unsigned long long)sim->monitor.counters.white_flashes);
	sim_view_write(sim, sim_view_is_lit(sim), file, NULL);
	fclose(file);
}
