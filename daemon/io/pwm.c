#include "pwm.h"

#include <fcntl.h>

#include "host.h"
#include "linux.h"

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
