#include "pwm.h"

#include <fcntl.h>
#include <fnmatch.h>
#include <glob.h>
#include <string.h>

#include "host.h"
#include "linux.h"
#include "pi_pins.h"

/* udev needs a moment to grant access to a channel that was just exported. */
#define EXPORT_ATTEMPTS 40
#define EXPORT_PAUSE_US 50000

static int write_attribute(const char *folder, const char *name, uint64_t value,
                           struct error *error)
{
	AUTO_FREE char *path = NULL;
	AUTO_CLOSE int fd = -1;

	if (asprintf(&path, "%s/%s", folder, name) < 0)
		return error_no_memory(error);
	fd = open(path, O_WRONLY | O_TRUNC | O_CLOEXEC);
	if (fd < 0)
		return explain_open_failure(
			path, negative_errno(),
			"put dtoverlay=pwm in /boot/firmware/config.txt and reboot, and check backlight.pwm_chip",
			error);
	if (dprintf(fd, "%llu\n", (unsigned long long)value) < 0)
		return error_set(error, negative_errno(), "the kernel refused %llu for %s: %m",
		                 (unsigned long long)value, path);
	return 0;
}

/* Gives the folder of the chip whose device has a name that fits the pattern. */
static bool find_chip(const char *class_folder, const char *pattern, char chip[PATH_MAX])
{
	bool is_found = false;
	glob_t links = { 0 };

	snprintf(chip, PATH_MAX, "%spwmchip*/device", class_folder);
	glob(chip, 0, NULL, &links);
	for (size_t i = 0; i < links.gl_pathc && !is_found; i++) {
		const char *link = links.gl_pathv[i];
		AUTO_FREE char *device = realpath(link, NULL);

		is_found = device && fnmatch(pattern, basename(device), 0) == 0;
		snprintf(chip, PATH_MAX, "%.*s", (int)(strrchr(link, '/') - link), link);
	}
	globfree(&links);
	return is_found;
}

/* A device is named after its address. The pwm-gpio overlay gives the GPIO's number as that. */
int pwm_find(const char *class_folder, int pin, char chip[PATH_MAX], int *channel,
             struct error *error)
{
	const struct pi_pwm_pin *hardware = pi_pwm_pin_find(pin);
	char software[32];

	snprintf(software, sizeof(software), "pwm_gpio@%x", pin);
	if (find_chip(class_folder, software, chip))
		*channel = 0;
	else if (hardware && find_chip(class_folder, "1f00098000.pwm", chip))
		*channel = hardware->rp1_channel;
	else if (hardware && hardware->channel != PI_NO_CHANNEL &&
	         find_chip(class_folder, "??20c000.pwm", chip))
		*channel = hardware->channel;
	else if (hardware && hardware->channel != PI_NO_CHANNEL)
		return error_set(
			error, -ENOENT,
			"the kernel has no PWM for GPIO %d (backlight.pwm_pin); put dtoverlay=pwm,pin=%d,func=%d in /boot/firmware/config.txt and reboot",
			pin, pin, hardware->function);
	else
		return error_set(
			error, -ENOENT,
			"the kernel has no PWM for GPIO %d (backlight.pwm_pin); put dtoverlay=pwm-gpio,gpio=%d in /boot/firmware/config.txt and reboot",
			pin, pin);
	return 0;
}

int pwm_init(struct pwm *pwm, const char *chip, int channel, uint32_t hz, struct error *error)
{
	int r;

	snprintf(pwm->folder, sizeof(pwm->folder), "%s/pwm%d", chip, channel);
	pwm->period_ns = NS_PER_SECOND / hz;
	if (access(pwm->folder, F_OK) < 0) {
		r = write_attribute(chip, "export", channel, error);
		if (r < 0)
			return r;
	}

	for (int attempt = 1;; attempt++) {
		/*
		 * The kernel refuses a period below the duty cycle, and on a new channel any duty
		 * cycle before a period; so the first write may fail harmlessly.
		 */
		write_attribute(pwm->folder, "duty_cycle", 0, NULL);
		r = write_attribute(pwm->folder, "period", pwm->period_ns, error);
		if (r == 0)
			r = write_attribute(pwm->folder, "enable", 1, error);
		if ((r != -EACCES && r != -ENOENT) || attempt == EXPORT_ATTEMPTS)
			return r;
		usleep(EXPORT_PAUSE_US);
	}
}

int pwm_set(struct pwm *pwm, int percent, struct error *error)
{
	return write_attribute(pwm->folder, "duty_cycle", (uint64_t)pwm->period_ns * percent / 100,
	                       error);
}
