#include "pwm_route.h"

#include <fnmatch.h>
#include <string.h>

#include "overlay.h"
#include "system.h"

#define DEFAULT_GPIO_PWM_PIN 4

/* What the user's own lines do with the Pi's PWMs. */
struct pwm_use {
	const struct directive
		*on_our_pin;               /* a line that gives the backlight's pin a PWM already */
	const struct directive *hardware;  /* the last line that routes the hardware PWM */
	const struct pi_pwm_pin *only_pin; /* that line's pin, if another can be routed beside it */
};

static struct pwm_use find_pwm_use(const struct boot_config *config, const struct wiring *wiring)
{
	struct overlay overlay = { 0 };
	struct pwm_use use = { 0 };

	while (overlay_next(config, &overlay)) {
		bool is_software = strcmp(overlay.name, "pwm-gpio") == 0;
		bool is_single = strcmp(overlay.name, "pwm") == 0;
		bool is_double = strcmp(overlay.name, "pwm-2chan") == 0;
		int first = is_software ? DEFAULT_GPIO_PWM_PIN : pi_pwm_pins[0].number;
		int second = is_double ? pi_pwm_pins[1].number : GPIO_NONE;
		bool has_our_pin;

		if (overlay.directive->line->is_added)
			continue;
		if (fnmatch("@(pwm-ir-tx|audremap)", overlay.name, FNM_EXTMATCH) == 0) {
			use.hardware = overlay.directive;
			use.only_pin = NULL;
		}
		if (!is_software && !is_single && !is_double)
			continue;
		overlay_number(&overlay, is_software ? "gpio" : "pin", 0, INT_MAX, &first, NULL);
		overlay_number(&overlay, "pin2", 0, INT_MAX, &second, NULL);
		has_our_pin = first == wiring->pwm_pin || second == wiring->pwm_pin;
		if (has_our_pin && directive_is_reliable(overlay.directive))
			use.on_our_pin = overlay.directive;
		if (!is_software && !has_our_pin) {
			use.hardware = overlay.directive;
			use.only_pin = is_single ? pi_pwm_pin_find(first) : NULL;
		}
	}
	return use;
}

/* Raspberry Pi's kernels have had the overlay since 2024. Without the folder, nothing is known. */
static bool has_software_pwm(const struct boot_config *config)
{
	AUTO_FREE char *folder = boot_config_neighbour(config, "overlays");
	AUTO_FREE char *overlay = boot_config_neighbour(config, "overlays/pwm-gpio.dtbo");

	return folder_is_empty(folder) || access(overlay, F_OK) == 0;
}

/* An overlay for the hardware PWM replaces any earlier one, so ours repeats the user's pin. */
int pwm_route_find(const struct boot_config *config, const struct wiring *wiring,
                   struct pwm_route *route, struct error *error)
{
	int number = wiring->pwm_pin;
	const struct pi_pwm_pin *pin = pi_pwm_pin_find(number);
	struct pwm_use use = find_pwm_use(config, wiring);
	const struct pi_pwm_pin *theirs = use.only_pin;

	*route = (struct pwm_route){ .reason = "PWM dims the backlight", .is_hardware = true };

	/* A Pi 5 has PWM on GPIO 14 and 15, but no value of the overlays' func selects it. */
	if (pin && pin->channel == PI_NO_CHANNEL)
		pin = NULL;
	if (use.on_our_pin) {
		say("%s:%d puts a PWM on the backlight's pin already, and tftd will drive that one.",
		    use.on_our_pin->file->path, use.on_our_pin->number);
	} else if (pin && !use.hardware) {
		snprintf(route->line, sizeof(route->line), "dtoverlay=pwm,pin=%d,func=%d", number,
		         pin->function);
	} else if (pin && theirs && theirs->channel != pin->channel &&
	           theirs->rp1_channel != pin->rp1_channel) {
		route->reason = "PWM dims the backlight, and your own PWM stays";
		snprintf(route->line, sizeof(route->line),
		         "dtoverlay=pwm-2chan,pin=%d,func=%d,pin2=%d,func2=%d", theirs->number,
		         theirs->function, number, pin->function);
	} else if ((!pin || wiring->pwm_is_auto) && has_software_pwm(config)) {
		route->reason = "the kernel's software PWM dims the backlight";
		route->is_hardware = false;
		snprintf(route->line, sizeof(route->line), "dtoverlay=pwm-gpio,gpio=%d", number);
	} else if (pin) {
		return error_set(
			error, -EBUSY,
			"%s:%d uses the PWM channel that GPIO %d would need, so nothing was changed; take that line out, or do without dimming",
			use.hardware->file->path, use.hardware->number, number);
	} else {
		return error_set(
			error, -ENOTSUP,
			"the backlight is on GPIO %d, and this system has PWM only on 12, 13, 18 and 19, so nothing was changed; upgrade its kernel to one with the overlay pwm-gpio, or do without dimming",
			number);
	}
	return 0;
}
