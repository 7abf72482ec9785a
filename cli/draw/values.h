/* The values that drawing commands take. These work as the functions in arguments.h do. */
#pragma once

#include "cli.h"

int argument_color(const struct cli *cli, const char *name, const char *text, uint16_t *color);

/* contain, cover, stretch, or none (also called unscaled). */
int argument_fit(const struct cli *cli, const char *name, const char *text, enum lcd_fit *fit);

/* A colour, which sets *solid, or "none" or "transparent", which clear it. */
int argument_background(const struct cli *cli, const char *name, const char *text, uint16_t *color,
                        bool *solid);

/* A finite number, which may have a fraction. */
int argument_real(const struct cli *cli, const char *name, const char *text, double *value);

/*
 * Appends a list of numbers to *values, which the caller frees. Commas separate them, or blanks in
 * a list with no comma. "nan" is one of them.
 */
int argument_reals(const struct cli *cli, const char *name, const char *text, double **values,
                   size_t *count);
