#include "keyboard.h"

/*
 * udev calls a device a keyboard only if it has all the keys from Esc to S, and SDL and RetroArch
 * read no other. So the device declares those too, although it never presses them.
 */
#define LAST_REQUIRED_KEY KEY_S

int keyboard_open(const char *path, const struct button_settings *settings,
                  struct input_device **keyboard, struct error *error)
{
	int keys[LAST_REQUIRED_KEY + BUTTONS_MAX];
	struct input_description description = {
		.name = "tftd buttons",
		.number = 1,
		.repeats = true,
		.keys = keys,
	};

	for (int code = KEY_ESC; code <= LAST_REQUIRED_KEY; code++)
		keys[description.key_count++] = code;
	for (int i = 0; i < settings->count; i++) {
		if (settings->buttons[i].key_code == KEY_CODE_UNREAD)
			return error_set(
				error, -EOPNOTSUPP,
				"this tftd was built without libevdev, which knows the keys' names; rebuild it with -Duinput=enabled");
		if (settings->buttons[i].key_code > LAST_REQUIRED_KEY)
			keys[description.key_count++] = settings->buttons[i].key_code;
	}
	return input_device_open(path, &description, "run 'sudo modprobe uinput' and restart tftd",
	                         keyboard, error);
}

void keyboard_send(struct input_device *keyboard, int key_code, bool down)
{
	input_device_emit(keyboard, EV_KEY, key_code, down);
	input_device_emit(keyboard, EV_SYN, SYN_REPORT, 0);
}
