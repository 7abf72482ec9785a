/*
 * While ili-cli mirror shows the system's screen scaled or cropped, this converts a touch from the
 * panel's screen coordinates to the place that it means on the mirrored screen.
 */
#pragma once

#include "map.h"

/* Refuses a mapping whose boxes are not inside their screens. It comes from a client. */
int mapping_check(const struct touch_mapping *mapping, struct touch_screen screen,
                  struct error *error);

/* The mapping for when there is no mirror, which changes no coordinate. */
struct touch_mapping mapping_identity(struct touch_screen screen);

/* Whether a place is on the mirrored picture, and not on a black bar beside it. */
bool mapping_covers(const struct touch_mapping *mapping, struct touch_position at);

/*
 * The place in the system's screen, on axes that span it in axes.width and axes.height
 * steps. A place on a bar counts as the picture's nearest edge.
 */
struct touch_position mapping_apply(const struct touch_mapping *mapping, struct touch_screen axes,
                                    struct touch_position at);
