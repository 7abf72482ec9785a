/* A dtoverlay line of config.txt, with the parameters that it and later dtparam lines give. */
#pragma once

#include "boot_config.h"

#define OVERLAY_MAX_PARAMETERS 128

struct parameter {
	const struct directive *directive;
	char name[BOOT_WORD_SIZE]; /* in lower case */
	char value[BOOT_WORD_SIZE];
	bool has_value;
	bool is_taken; /* it has been asked for */
};

struct overlay {
	const struct directive *directive;
	const struct directive *end; /* the first beyond its reach */
	char name[BOOT_WORD_SIZE];   /* in lower case; empty for the line that only ends another */
	struct parameter parameters[OVERLAY_MAX_PARAMETERS];
	int count;
};

/* Takes the first of a list of parameters, and moves past it. Returns false at the list's end. */
bool parameter_next(const char **list, struct parameter *parameter);

/* As the firmware reads it: a C number, a word such as "on" or "no", or 1 if it has no value. */
int parameter_number(const struct parameter *parameter, int *value, struct error *error);

/* Start with overlay->end as NULL. Returns false after the last. */
bool overlay_next(const struct boot_config *config, struct overlay *overlay);

/* NULL if it is not given, or if name is NULL. */
struct parameter *overlay_take(struct overlay *overlay, const char *name);

/* Leaves *value alone if it is not given. */
int overlay_number(struct overlay *overlay, const char *name, int min, int max, int *value,
                   struct error *error);
bool overlay_flag(struct overlay *overlay, const char *name);

/* The node that fbtft, mipi-dbi-spi or ads7846 takes from spidev, such as "/dev/spidev0.1". */
void overlay_spi_device(struct overlay *overlay, char device[BOOT_WORD_SIZE]);

/*
 * Whether a name on a dtparam line is one of a display's or a touch chip's. Any other is the
 * Pi's own, such as "audio", which such a line may set wherever it stands.
 */
bool parameter_is_for_display(const char *name);
