#include "linux.h"

#include <fcntl.h>
#include <grp.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>

#include "file.h"
#include "registers.h"
#include "service.h"

#define CPUFREQ "/sys/devices/system/cpu/cpu0/cpufreq/"
#define CLOCK_RISE_LIMIT_NS (300 * NS_PER_MS)

/* A shorter sleep would oversleep by more than its length. */
#define SHORTEST_SLEEP_NS (100 * NS_PER_US)

/* An entry that does not fit, with all its members, counts as having no name. */
#define GROUP_ENTRY_SIZE 8192

int explain_open_failure(const char *path, int code, const char *if_missing, struct error *error)
{
	char strings[GROUP_ENTRY_SIZE];
	struct group entry;
	struct group *group = NULL;
	struct stat node;

	if (code == -ENOENT)
		return error_set(error, code, "%s does not exist; %s", path, if_missing);
	if (code == -EPERM)
		return error_set(
			error, code,
			"no permission to open %s; if tftd runs as a service, add 'DeviceAllow=%s rw' with 'systemctl edit %s'",
			path, path, service_unit());
	if (code != -EACCES)
		return error_set(error, code, "cannot open %s: %s", path, strerror(-code));

	if (stat(path, &node) == 0 && node.st_gid != 0)
		getgrgid_r(node.st_gid, &entry, strings, sizeof(strings), &group);
	if (group)
		return error_set(
			error, code,
			"no permission to open %s; add the user that runs tftd to the group \"%s\", or use the service: 'sudo systemctl enable --now %s'",
			path, group->gr_name, service_unit());
	return error_set(
		error, code,
		"no permission to open %s; give it to a group that tftd's user is in, or use the service, whose udev rules grant it: 'sudo systemctl enable --now %s'",
		path, service_unit());
}

static int map_registers(UNUSED struct host *host, struct gpio_registers *registers,
                         struct error *error)
{
	const struct register_block *block = registers->block;
	AUTO_CLOSE int fd = open(block->device, O_RDWR | O_SYNC | O_CLOEXEC);
	void *base;

	if (fd < 0)
		return explain_open_failure(
			block->device, negative_errno(),
			"only Raspberry Pi OS's kernel has it, so set bus.gpio = libgpiod", error);
	base = mmap(NULL, block->size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	if (base == MAP_FAILED)
		return error_set(error, negative_errno(), "cannot map %s: %m", block->device);
	registers->base = base;
	return 0;
}

static bool is_compatible(UNUSED struct host *host, const char *soc)
{
	AUTO_FREE char *names = NULL;
	size_t size;

	return file_read("/sys/firmware/devicetree/base/compatible", 4096, &names, &size, NULL) ==
	               0 &&
	       memmem(names, size, soc, strlen(soc) + 1);
}

static int raise_clock(UNUSED struct host *host)
{
	uint64_t deadline = monotonic_ns() + CLOCK_RISE_LIMIT_NS;
	int top_khz;
	int khz;

	if (file_read_number(CPUFREQ "cpuinfo_max_freq", &top_khz) < 0 || top_khz <= 0)
		return 100;
	do {
		if (file_read_number(CPUFREQ "scaling_cur_freq", &khz) < 0)
			return 100;
	} while (khz < top_khz && monotonic_ns() < deadline);
	return (int)CLAMP(100LL * khz / top_khz, 1, 100);
}

uint64_t monotonic_ns(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * NS_PER_SECOND + time.tv_nsec;
}

static uint64_t now_ns(UNUSED struct host *host)
{
	return monotonic_ns();
}

static void wait_ns(UNUSED struct host *host, uint64_t ns)
{
	uint64_t end = monotonic_ns() + ns;
	struct timespec until = timespec_from_ns(end);

	while (monotonic_ns() < end)
		if (ns >= SHORTEST_SLEEP_NS)
			clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
}

static void destroy(struct host *host)
{
	free(host);
}

static const struct host_ops linux_ops = {
	.open_gpio_chip = gpio_find_chip,
	.open_spi = spidev_open,
	.open_i2c = i2cdev_open,
	.map_registers = map_registers,
	.is_compatible = is_compatible,
	.raise_clock = raise_clock,
	.now_ns = now_ns,
	.wait_ns = wait_ns,
	.destroy = destroy,
};

int host_create_linux(struct host **host)
{
	*host = malloc(sizeof(**host));
	if (!*host)
		return -ENOMEM;
	**host = (struct host){ .ops = &linux_ops,
		                .spi_lock = PTHREAD_MUTEX_INITIALIZER,
		                .spi_turn = PTHREAD_MUTEX_INITIALIZER };
	return 0;
}
