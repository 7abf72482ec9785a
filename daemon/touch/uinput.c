#include "uinput.h"

#include <string.h>

/* Users' udev rules and compositor settings match on this. */
#define DEVICE_NAME "tftd touchscreen"

#define AXIS_COUNT 8
#define TRACKING_ID_MAX 0xFFFF
#define NO_FINGER (-1)

struct uinput {
	struct input_device *device;
	bool down[TOUCH_POINTS_MAX];
	int pointer; /* the finger that the single-touch axes follow */
	int next_tracking_id;
};

/* The description points to the axes. */
static struct input_description describe(int width, int height, int points,
                                         struct input_axis axes[AXIS_COUNT])
{
	static const int keys[] = { BTN_TOUCH };
	const struct input_axis all[AXIS_COUNT] = {
		{ .code = ABS_X, .maximum = width - 1 },
		{ .code = ABS_Y, .maximum = height - 1 },
		{ .code = ABS_PRESSURE, .maximum = TOUCH_PRESSURE_MAX },
		{ .code = ABS_MT_SLOT, .maximum = points - 1 },
		{ .code = ABS_MT_TRACKING_ID, .maximum = TRACKING_ID_MAX },
		{ .code = ABS_MT_POSITION_X, .maximum = width - 1 },
		{ .code = ABS_MT_POSITION_Y, .maximum = height - 1 },
		{ .code = ABS_MT_PRESSURE, .maximum = TOUCH_PRESSURE_MAX },
	};

	memcpy(axes, all, sizeof(all));
	return (struct input_description){
		.name = DEVICE_NAME,
		.direct = true,
		.keys = keys,
		.key_count = ARRAY_SIZE(keys),
		.axes = axes,
		.axis_count = AXIS_COUNT,
	};
}

bool uinput_is_inherited(int width, int height, int points)
{
	struct input_axis axes[AXIS_COUNT];
	struct input_description description = describe(width, height, points, axes);

	return input_device_is_inherited(&description);
}

int uinput_create(const char *path, int width, int height, int points, struct uinput **uinput,
                  struct error *error)
{
	AUTO_FREE struct uinput *created = calloc(1, sizeof(*created));
	struct input_axis axes[AXIS_COUNT];
	struct input_description description = describe(width, height, points, axes);
	int r;

	if (!created)
		return error_no_memory(error);
	r = input_device_open(
		path, &description,
		"run 'sudo modprobe uinput' and restart tftd, or set touch.uinput = no",
		&created->device, error);
	if (r < 0)
		return r;

	/* The last run may have crashed under a finger. */
	for (int i = 0; i < points; i++)
		created->down[i] = true;
	uinput_send(created, &(struct contacts){ 0 });
	*uinput = TAKE(created);
	return 0;
}

void uinput_destroy(struct uinput *uinput, bool keep)
{
	if (!uinput)
		return;
	uinput_send(uinput, &(struct contacts){ 0 });
	if (keep)
		input_device_close(uinput->device);
	else
		input_device_destroy(uinput->device);
	free(uinput);
}

const char *uinput_node(const struct uinput *uinput)
{
	return input_device_node(uinput->device);
}

static void send_slot(struct uinput *uinput, int slot, const struct contact *contact)
{
	if (!contact->down && !uinput->down[slot])
		return;
	input_device_emit(uinput->device, EV_ABS, ABS_MT_SLOT, slot);
	if (!contact->down) {
		input_device_emit(uinput->device, EV_ABS, ABS_MT_TRACKING_ID, NO_FINGER);
	} else {
		if (!uinput->down[slot]) {
			input_device_emit(uinput->device, EV_ABS, ABS_MT_TRACKING_ID,
			                  uinput->next_tracking_id);
			uinput->next_tracking_id = (uinput->next_tracking_id + 1) & TRACKING_ID_MAX;
		}
		input_device_emit(uinput->device, EV_ABS, ABS_MT_POSITION_X, contact->x);
		input_device_emit(uinput->device, EV_ABS, ABS_MT_POSITION_Y, contact->y);
		input_device_emit(uinput->device, EV_ABS, ABS_MT_PRESSURE, contact->pressure);
	}
	uinput->down[slot] = contact->down;
}

void uinput_send(struct uinput *uinput, const struct contacts *contacts)
{
	const struct contact *pointer;

	for (int i = 0; i < TOUCH_POINTS_MAX; i++) {
		send_slot(uinput, i, &contacts->points[i]);
		if (contacts->points[i].down && !contacts->points[uinput->pointer].down)
			uinput->pointer = i;
	}

	pointer = &contacts->points[uinput->pointer];
	input_device_emit(uinput->device, EV_KEY, BTN_TOUCH, pointer->down);
	if (pointer->down) {
		input_device_emit(uinput->device, EV_ABS, ABS_X, pointer->x);
		input_device_emit(uinput->device, EV_ABS, ABS_Y, pointer->y);
	}
	input_device_emit(uinput->device, EV_ABS, ABS_PRESSURE,
	                  pointer->down ? pointer->pressure : 0);
	input_device_emit(uinput->device, EV_SYN, SYN_REPORT, 0);
}
