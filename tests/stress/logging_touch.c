/*
 * Stands in for daemon/touch/uinput.c. What the system's touchscreen would get goes to the log, so
 * a test can see it and presses nothing on the developer's desktop.
 */
#include "log.h"
#include "touch/uinput.h"

struct uinput {
	char unused;
};

int uinput_create(UNUSED const char *path, UNUSED int width, UNUSED int height, UNUSED int points,
                  struct uinput **uinput, UNUSED struct error *error)
{
	static struct uinput only;

	*uinput = &only;
	return 0;
}

bool uinput_is_inherited(UNUSED int width, UNUSED int height, UNUSED int points)
{
	return false;
}

void uinput_destroy(UNUSED struct uinput *uinput, UNUSED bool keep)
{
}

const char *uinput_node(UNUSED const struct uinput *uinput)
{
	return NULL;
}

void uinput_send(UNUSED struct uinput *uinput, const struct contacts *contacts)
{
	if (contacts->points[0].down)
		log_info("system touch at %d,%d", contacts->points[0].x, contacts->points[0].y);
}
