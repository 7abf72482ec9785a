#include "machine.h"

#include <limits.h>
#include <pthread.h>
#include <string.h>
#include <time.h>

#include "number.h"

/* Shorter than any Pi's system call, so that timing which holds here holds there. */
#define SHORTEST_CALL_NS 200
#define SHORTEST_SLEEP_NS 200000
#define EXPANDER_LINES 8
#define LAST_ALTERNATE 5

static struct chip header = { .is_header = true };

static struct machine machine = {
	.header = &header,
	.strict_pinmux = true,
	.spi = { { "/dev/spidev0.0", SIM_SPI_PANEL, .speed_hz = 125000000 },
	         { "/dev/spidev0.1", SIM_SPI_TOUCH, .speed_hz = 125000000 } },
	.bufsiz = 4096,
	.alignment = 128,
	.i2c_path = "/dev/i2c-1",
};

static bool panel_on_spi, touch_on_spi, no_miso;
static uint64_t epoch_ns; /* the real time at which the simulated clock read 0 */

static void hold(int offset, const char *consumer)
{
	header.lines[offset].used = true;
	snprintf(header.lines[offset].consumer, GPIO_MAX_NAME_SIZE, "%s", consumer);
}

static int add_holder(char *value)
{
	const char *number = strsep(&value, ":");
	int offset;
	int r = number_parse(number, 0, LINES_MAX - 1, &offset);

	if (r == 0 && value)
		hold(offset, value);
	else if (r == 0)
		header.lines[offset].muxed = true;
	return r;
}

static int add_alternate(const char *value)
{
	int numbers[2];

	if (number_parse_list(value, ":", numbers, 2) < 0 || numbers[0] < 0 ||
	    numbers[0] >= LINES_MAX || numbers[1] < 0 || numbers[1] > LAST_ALTERNATE)
		return -EINVAL;
	header.lines[numbers[0]].muxed = true;
	header.lines[numbers[0]].alternate = numbers[1];
	return 0;
}

static void install(struct chip *chip, const char *label, int line_count)
{
	chip->label = label;
	chip->line_count = line_count;
	for (int i = 0; i < line_count; i++) {
		chip->lines[i].chip = chip;
		chip->lines[i].offset = i;
	}
	free(machine.chips[chip->number]);
	machine.chips[chip->number] = chip;
}

static int add_expander(const char *value)
{
	AUTO_FREE struct chip *chip = calloc(1, sizeof(*chip));
	int r = chip ? number_parse(value, 0, CHIPS_MAX - 1, &chip->number) : -ENOMEM;

	if (r == 0)
		install(TAKE(chip), "raspberrypi-exp-gpio", EXPANDER_LINES);
	return r;
}

static int set_path(char path[NODE_PATH_MAX], const char *value)
{
	return snprintf(path, NODE_PATH_MAX, "%s", value) < NODE_PATH_MAX ? 0 : -ENAMETOOLONG;
}

static int add_refusal(const char *path, int code)
{
	if (machine.refusal_count == REFUSALS_MAX)
		return -ENOSPC;

	struct refusal *refusal = &machine.refusals[machine.refusal_count++];

	refusal->code = code;
	return set_path(refusal->path, path);
}

static int set_flag(bool *flag, const char *value)
{
	*flag = strcmp(value, "yes") == 0;
	return *flag || strcmp(value, "no") == 0 ? 0 : -EINVAL;
}

/* Returns -ENOKEY for a key that is not the kernel's. */
static int configure_kernel(const char *key, char *value)
{
	if (strcmp(key, "chip") == 0)
		return number_parse(value, 0, CHIPS_MAX - 1, &header.number);
	if (strcmp(key, "expander") == 0)
		return add_expander(value);
	if (strcmp(key, "held") == 0)
		return add_holder(value);
	if (strcmp(key, "strict_gpiod") == 0)
		return set_flag(&machine.strict_gpiod, value);
	if (strcmp(key, "alt") == 0)
		return add_alternate(value);
	if (strcmp(key, "strict_pinmux") == 0)
		return set_flag(&machine.strict_pinmux, value);
	if (strcmp(key, "no_miso") == 0)
		return set_flag(&no_miso, value);
	if (strcmp(key, "touch_mode") == 0)
		return number_parse(value, 0, 3, &machine.touch_mode);
	if (strcmp(key, "bufsiz") == 0)
		return number_parse(value, 1, INT_MAX, &machine.bufsiz);
	if (strcmp(key, "skip_waits") == 0)
		return set_flag(&machine.skips_waits, value);
	if (strcmp(key, "needs_mode_3") == 0)
		return set_flag(&machine.needs_mode_3, value);
	if (strcmp(key, "alignment") == 0)
		return number_parse(value, 1, 4096, &machine.alignment);
	if (strcmp(key, "panel_device") == 0)
		return set_path(machine.spi[SIM_SPI_PANEL].path, value);
	if (strcmp(key, "touch_device") == 0)
		return set_path(machine.spi[SIM_SPI_TOUCH].path, value);
	if (strcmp(key, "i2c_device") == 0)
		return set_path(machine.i2c_path, value);
	if (strcmp(key, "missing") == 0)
		return add_refusal(value, ENOENT);
	if (strcmp(key, "denied") == 0)
		return add_refusal(value, EACCES);
	if (strcmp(key, "forbidden") == 0)
		return add_refusal(value, EPERM);
	if (strcmp(key, "group") == 0)
		return number_parse(value, 0, INT_MAX, &machine.group);
	return -ENOKEY;
}

static int configure(char *value, struct error *error)
{
	const char *key = strsep(&value, "=");

	if (!value)
		return error_set(error, -EINVAL, "\"%s\" is not KEY=VALUE", key);
	if (strcmp(key, "bus") == 0)
		panel_on_spi = strcmp(value, "8080") != 0;
	if (strcmp(key, "touch") == 0)
		touch_on_spi =
			strcasecmp(value, "xpt2046") == 0 || strcasecmp(value, "stmpe610") == 0;

	int r = configure_kernel(key, value);

	if (r == -ENOKEY)
		return sim_configure(machine.sim, key, value, error);
	return r < 0 ? error_set(error, r, "%s=%s: %s", key, value, strerror(-r)) : 0;
}

/* Cuts off the first setting. A word without "=" belongs to the value before it. */
static char *next_setting(char **text)
{
	char *setting = *text + strspn(*text, " ");
	char *end = setting + strcspn(setting, " ");

	for (;;) {
		char *word = end + strspn(end, " ");
		size_t length = strcspn(word, " =");

		if (!*word || word[length] == '=')
			break;
		end = word + length;
	}
	*text = *end ? end + 1 : end;
	*end = '\0';
	return *setting ? setting : NULL;
}

/* What dtparam=spi=on takes. */
static void claim_spi0(void)
{
	hold(7, "spi0 CS1");
	hold(8, "spi0 CS0");
	header.lines[SPI0_MISO].muxed = !no_miso;
	header.lines[10].muxed = true;
	header.lines[11].muxed = true;
}

static void print_violation(const char *what, UNUSED void *data)
{
	fprintf(stderr, "mock-kernel: violation: %s\n", what);
}

static int assemble(struct error *error)
{
	AUTO_FREE char *text = strdup(getenv("TFTD_MOCK") ?: "");
	char *rest = text;

	if (!text || sim_create(&machine.sim) < 0)
		return error_no_memory(error);

	int r = sim_configure(machine.sim, "board", "pi4", error);

	for (char *setting; r == 0 && (setting = next_setting(&rest));)
		r = configure(setting, error);
	if (r < 0)
		return r;
	if (panel_on_spi || touch_on_spi)
		claim_spi0();
	install(&header, sim_chip_label(machine.sim), sim_chip_lines(machine.sim));
	sim_on_violation(machine.sim, print_violation, NULL);
	return sim_power_on(machine.sim, error);
}

static void boot(void)
{
	struct error error;

	if (assemble(&error) == 0)
		return;
	fprintf(stderr, "mock-kernel: TFTD_MOCK: %s\n", error.message);
	_exit(2);
}

struct machine *machine_get(void)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	pthread_once(&once, boot);
	return &machine;
}

static uint64_t monotonic_ns(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * NS_PER_SECOND + time.tv_nsec;
}

/* In microseconds, as ARMv6 has no atomics of 64 bits. That is enough for an hour. */
static _Atomic uint32_t skipped_us;

uint64_t machine_skipped_ns(void)
{
	return skipped_us * UINT64_C(1000);
}

bool machine_skip_to(uint64_t end_ns)
{
	uint64_t now_ns = monotonic_ns();

	if (machine.skips_waits && end_ns > now_ns)
		skipped_us += DIV_ROUND_UP(end_ns - now_ns, 1000);
	return machine.skips_waits;
}

/* The program sleeps in real time, and times the scan by it, so the two clocks keep together. */
void machine_pass_time(void)
{
	uint64_t now_ns = monotonic_ns(), own_ns = sim_now_ns(machine.sim);

	if (!epoch_ns || own_ns > now_ns - epoch_ns)
		epoch_ns = now_ns - own_ns;
	sim_advance_to(machine.sim, MAX(now_ns - epoch_ns, own_ns + SHORTEST_CALL_NS));
}

void machine_spend_time(void)
{
	uint64_t end_ns = machine_real_ns(sim_now_ns(machine.sim));
	struct timespec end = { (time_t)(end_ns / NS_PER_SECOND), (long)(end_ns % NS_PER_SECOND) };

	for (uint64_t now_ns; (now_ns = monotonic_ns()) < end_ns;)
		if (end_ns - now_ns >= SHORTEST_SLEEP_NS)
			clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL);
}

uint64_t machine_real_ns(uint64_t simulated_ns)
{
	return epoch_ns + simulated_ns;
}
