#include "presses.h"

#include "io/input_device.h"
#include "lighting.h"

bool presses_deliver(struct server *server, int index, bool down)
{
	server->buttons_down = (server->buttons_down & ~(1U << index)) | (uint32_t)down << index;

	/* Whoever presses a button in the dark cannot see what it would do. */
	if (lighting_wake(server) && down)
		return false;
	reply_button_event(server, index, down);
	return true;
}

static bool on_button(int index, bool down, void *server)
{
	return presses_deliver(server, index, down);
}

int presses_init(struct server *server)
{
	const struct buttons_options options = {
		.loop = server->loop,
		.host = server->host,
		.gpio_chip = server->config->module.bus.chip,
		.settings = &server->config->buttons,
		.uinput_path = UINPUT_PATH,
		.handler = on_button,
		.data = server,
	};

	return buttons_create(&options, &server->buttons);
}

void presses_follow_listeners(struct server *server)
{
	buttons_set_listening(server->buttons, reply_has_listener(server, HELLO_BUTTONS));
}
