/* spidev over spi-bcm2835, or over the Pi 5's DesignWare controller. */
#include <limits.h>
#include <linux/spi/spidev.h>
#include <string.h>

#include "files.h"

#define MHZ 1000000
#define CLOCK_MODES (SPI_CPOL | SPI_CPHA)
#define BCM2835_MODES (CLOCK_MODES | SPI_CS_HIGH | SPI_NO_CS | SPI_3WIRE)
#define AUXILIARY_MODES (SPI_CPOL | SPI_CS_HIGH | SPI_NO_CS)

struct spidev {
	struct file file;
	struct spi_node *node;
};

/* The last row takes any other host. */
static const struct controller {
	const char *soc;
	uint32_t core_hz, modes;
} controllers[] = {
	{ "brcm,bcm2712", 200 * MHZ, CLOCK_MODES | SPI_CS_HIGH | SPI_LOOP },
	{ "brcm,bcm2711", 500 * MHZ, BCM2835_MODES },
	{ "brcm,bcm2837", 400 * MHZ, BCM2835_MODES },
	{ NULL, 250 * MHZ, BCM2835_MODES },
};

static const struct controller *find_controller(void)
{
	const char *soc = sim_soc(machine_get()->sim);
	const struct controller *controller = controllers;

	while (controller->soc && strcmp(controller->soc, soc) != 0)
		controller++;
	return controller;
}

/* The core clock over an even divisor, rounded to the slower side. */
static uint32_t actual_hz(uint32_t wanted_hz)
{
	uint32_t core_hz = find_controller()->core_hz;
	uint64_t divisor = 2 * DIV_ROUND_UP((uint64_t)core_hz, 2 * (uint64_t)wanted_hz);

	return core_hz / divisor;
}

/* bufsiz bounds each direction of the whole message. Returns the message's length. */
static int measure(const struct spi_ioc_transfer *transfers, size_t count)
{
	const struct machine *machine = machine_get();
	int64_t total = 0, sent = 0, received = 0;

	for (size_t i = 0; i < count; i++) {
		int64_t rounded = roundup((int64_t)transfers[i].len, machine->alignment);

		total += transfers[i].len;
		sent += transfers[i].tx_buf ? rounded : 0;
		received += transfers[i].rx_buf ? rounded : 0;
		if (total > INT_MAX || sent > machine->bufsiz || received > machine->bufsiz)
			return -EMSGSIZE;
		if (transfers[i].bits_per_word && transfers[i].bits_per_word != 8)
			return -EINVAL;
	}
	return (int)total;
}

static void select_chip(const struct spi_node *node, bool active)
{
	if (!(node->mode & SPI_NO_CS))
		sim_spi_select(machine_get()->sim, node->target,
		               active != (bool)(node->mode & SPI_CS_HIGH));
}

static void *pointer(uint64_t address)
{
	return (void *)(uintptr_t)address;
}

static int answer_zeros(const struct spi_ioc_transfer *transfers, size_t count, int total)
{
	for (size_t i = 0; i < count; i++)
		if (transfers[i].rx_buf)
			memset(pointer(transfers[i].rx_buf), 0, transfers[i].len);
	return total;
}

/* A pin that has been a GPIO no longer leads to the controller. */
static bool has_lost_miso(void)
{
	const struct line *lines = machine_get()->header->lines;

	return lines[SPI0_MISO + 1].muxed && !lines[SPI0_MISO].muxed;
}

static int run_message(struct spi_node *node, const struct spi_ioc_transfer *transfers,
                       size_t count)
{
	static const struct spi_node *left_selected;
	struct sim *sim = machine_get()->sim;
	uint32_t clock_mode = node->mode & CLOCK_MODES;
	int total = measure(transfers, count);

	sim_count_call(sim, SIM_SPI_MESSAGE);
	if (total < 0)
		return total;
	if (sim_io_fails(sim))
		return -EIO;
	if (node->target == SIM_SPI_TOUCH &&
	    (clock_mode & SPI_CPHA) != (machine_get()->touch_mode & SPI_CPHA))
		return answer_zeros(transfers, count, total);
	if ((node->target == SIM_SPI_PANEL && clock_mode != SPI_MODE_0 &&
	     clock_mode != SPI_MODE_3) ||
	    (node->mode & (SPI_3WIRE | SPI_LOOP)))
		sim_record_violation(sim, "the module takes SPI modes 0 and 3, on two data lines");
	if (machine_get()->needs_mode_3 && clock_mode != SPI_MODE_3)
		return total;
	if (left_selected && left_selected != node)
		select_chip(left_selected, false);

	/* cs_change pulses the chip select after a transfer, but holds it after the last. */
	for (size_t i = 0; i < count; i++) {
		const struct spi_ioc_transfer *transfer = &transfers[i];

		select_chip(node, true);
		sim_spi_transfer(sim, pointer(transfer->tx_buf), pointer(transfer->rx_buf),
		                 transfer->len, actual_hz(transfer->speed_hz ?: node->speed_hz));
		sim_advance(sim, transfer->delay_usecs * UINT64_C(1000));
		if ((bool)transfer->cs_change != (i == count - 1))
			select_chip(node, false);
	}
	left_selected = transfers[count - 1].cs_change ? node : NULL;
	return has_lost_miso() ? answer_zeros(transfers, count, total) : total;
}

static int take_message(struct spi_node *node, unsigned long command, const void *transfers)
{
	size_t size = _IOC_SIZE(command);

	if ((command & ~(unsigned long)IOCSIZE_MASK) != SPI_IOC_MESSAGE(0))
		return -ENOTTY;
	if (size % sizeof(struct spi_ioc_transfer))
		return -EINVAL;
	return size ? run_message(node, transfers, size / sizeof(struct spi_ioc_transfer)) : 0;
}

/* SPI1 and SPI2 of a Pi Zero to 4. */
static bool is_auxiliary(const struct spi_node *node)
{
	return !pinmux_is_rp1() &&
	       (strstr(node->path, "spidev1.") || strstr(node->path, "spidev2."));
}

static int set_mode(struct spi_node *node, uint32_t mode)
{
	if (mode & ~(is_auxiliary(node) ? AUXILIARY_MODES : find_controller()->modes))
		return -EINVAL;
	node->mode = mode;
	return 0;
}

static int spidev_ioctl(struct file *file, unsigned long command, void *argument)
{
	struct spi_node *node = ((struct spidev *)file)->node;
	uint32_t *word = argument;
	uint8_t *byte = argument;

	switch (command) {
	case SPI_IOC_RD_MODE:
		*byte = node->mode;
		return 0;
	case SPI_IOC_RD_MODE32:
		*word = node->mode;
		return 0;
	case SPI_IOC_RD_LSB_FIRST:
		*byte = 0;
		return 0;
	case SPI_IOC_RD_BITS_PER_WORD:
		*byte = 8;
		return 0;
	case SPI_IOC_RD_MAX_SPEED_HZ:
		*word = node->speed_hz;
		return 0;
	case SPI_IOC_WR_MODE:
		return set_mode(node, *byte);
	case SPI_IOC_WR_MODE32:
		return set_mode(node, *word);
	case SPI_IOC_WR_LSB_FIRST:
		return *byte ? -EINVAL : 0;
	case SPI_IOC_WR_BITS_PER_WORD:
		return *byte && *byte != 8 ? -EINVAL : 0;
	case SPI_IOC_WR_MAX_SPEED_HZ:
		node->speed_hz = *word ?: node->speed_hz;
		return *word ? 0 : -EINVAL;
	default:
		return take_message(node, command, argument);
	}
}

static ssize_t run_half_duplex(struct file *file, const void *out, void *in, size_t size)
{
	struct spi_ioc_transfer transfer = { (uintptr_t)out, (uintptr_t)in, MIN(size, UINT32_MAX) };

	return run_message(((struct spidev *)file)->node, &transfer, 1);
}

static ssize_t spidev_read(struct file *file, void *buffer, size_t size)
{
	return run_half_duplex(file, NULL, buffer, size);
}

static ssize_t spidev_write(struct file *file, const void *buffer, size_t size)
{
	return run_half_duplex(file, buffer, NULL, size);
}

int spidev_open(struct spi_node *node)
{
	static const struct file_ops ops = { spidev_ioctl, spidev_read, spidev_write };
	struct spidev *opened = malloc(sizeof(*opened));

	if (!opened)
		return -ENOMEM;
	*opened = (struct spidev){ { &ops }, node };
	return file_install(&opened->file);
}
