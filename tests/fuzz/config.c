/*
 * A configuration is refused with the file's name, or gives settings that a driver can act on. It
 * goes through every check of 'tftd --check', and what is written of it reads back the same.
 */
#include "config/config.h"
#include "doctor/doctor.h"
#include "fuzz.h"
#include "simulator.h"

#define NAME "tftd.conf"

static void check_settings(const struct config *config)
{
	const struct bus_settings *bus = &config->module.bus;
	const int pins[] = { bus->wr,
		             bus->dc,
		             bus->rd,
		             bus->cs,
		             bus->reset,
		             config->touch.irq,
		             config->module.backlight.pin };
	int rotation = config->module.panel.rotation;

	REQUIRE(rotation >= 0 && rotation < 360 && rotation % 90 == 0);
	if (bus->type != BUS_8080)
		return;
	REQUIRE(bus->width == 8 || bus->width == 9 || bus->width == 16 || bus->width == 18);
	REQUIRE(bus->wr != GPIO_NONE && bus->dc != GPIO_NONE);
	for (int i = 0; i < bus->width; i++) {
		for (int j = 0; j < i; j++)
			REQUIRE(bus->data[i] != bus->data[j]);
		for (size_t j = 0; j < ARRAY_SIZE(pins); j++)
			REQUIRE(bus->data[i] != pins[j]);
	}
}

static void check_writing(const struct entry *entry)
{
	CLEANUP(entries_destroy) struct entry *read_back = NULL;
	struct entry written = { .name = "panel.init", .value = entry->value };
	AUTO_FREE char *text = NULL;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	entries_write(out, &written, false);
	fclose(out);
	if (size > PATH_MAX)
		return;
	REQUIRE(entries_add_text(&read_back, NAME, text, size, NULL) == 0);
	REQUIRE(strcmp(entries_value(read_back, written.name, "missing"), entry->value) == 0);
}

/* The fuzzer may name any file, so each path is replaced by a harmless one. */
static void confine(struct entry *entry)
{
	bool is_path = strcmp(entry->name, "panel.init") == 0 ||
	               (strcmp(entry->name, "panel.board") == 0 && strchr(entry->value, '/'));

	if (is_path && *entry->value) {
		free(entry->value);
		entry->value = strdup("/dev/null");
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	CLEANUP(config_finish) struct config config = { 0 };
	struct report report = { .size = 0 };
	struct error error;
	int r = config_add_text(&config, NAME, (const char *)data, size, &error);

	for (struct entry *entry = config.entries; entry; entry = entry->next) {
		check_writing(entry);
		confine(entry);
	}
	if (r == 0)
		r = config_resolve(&config, &error);
	if (r == 0)
		r = simulator_check(&config, &error);
	if (r < 0) {
		/* The blame may also fall on a line of a board's file. */
		REQUIRE(starts_with(error.message, NAME) ||
		        (*config.board && strstr(error.message, ".conf:")));
		return 0;
	}
	check_settings(&config);
	doctor_review_settings(&config, &report);
	return 0;
}
