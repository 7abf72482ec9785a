/* Push buttons between a GPIO and ground, with no resistor: the host must pull the pin up. */
#include <string.h>

#include "model.h"
#include "str.h"

#define USUAL_BOUNCES 4
#define BOUNCES_MAX 100

static void set_contact(struct sim *sim, uint64_t net, bool closed)
{
	uint64_t before = sim->nets.at_host;

	if (closed)
		sim_nets_module_drive(&sim->nets, net, 0);
	else
		sim_nets_module_release(&sim->nets, net);
	sim_report_edges(sim, before, net);
}

int sim_button_command(struct sim *sim, char **words, int count, struct error *error)
{
	static const char *const positions[] = { "up", "down" };
	static const char option[] = "bounces=";
	int bounces = USUAL_BOUNCES;
	int gpio = 0;
	int down = SIM_CHOOSE(words[1], positions, error);
	int r = down < 0 ? down : sim_parse_number(words[0], 0, SIM_GPIO_COUNT - 1, &gpio, error);

	if (r == 0 && count > 2)
		r = starts_with(words[2], option)
		            ? sim_parse_number(words[2] + strlen(option), 0, BOUNCES_MAX, &bounces,
		                               error)
		            : error_set(error, -EINVAL, "\"%.40s\" is not %sN", words[2], option);
	if (r < 0)
		return r;
	for (int signal = 0; signal < SIM_SIGNAL_COUNT; signal++)
		if (sim->nets.of[signal] == SIM_NET(gpio))
			return error_set(error, -EINVAL, "GPIO %d is wired to %s", gpio,
			                 sim_signal_names[signal]);

	for (int i = 0; i < bounces; i++) {
		set_contact(sim, SIM_NET(gpio), down);
		set_contact(sim, SIM_NET(gpio), !down);
	}
	set_contact(sim, SIM_NET(gpio), down);
	return 0;
}
