// SPDX-License-Identifier: MIT OR GPL-2.0-only
/* /dev/spidev0.0 for the panel and /dev/spidev0.1 for its touch chip. */
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/spi/spi.h>

#include "header.h"

#define CHIP_SELECTS 2

/* What has been sent to the panel, for the benchmark. */
static unsigned long spi_bytes, spi_messages;
module_param(spi_bytes, ulong, 0400);
module_param(spi_messages, ulong, 0400);

/* While this is set, a long transfer sleeps for as long as its bits take, as it would with DMA. */
static bool timed;
module_param(timed, bool, 0600);

/* A Pi's driver does not sleep for less than this. */
#define SLEEP_MIN_US 30

static void set_cs(struct spi_device *device, bool high)
{
	struct link_request request = {
		.type = LINK_SPI_SELECT,
		.target = (uintptr_t)device->controller_data,
		.value = !high && !(device->mode & SPI_NO_CS),
	};

	header_ask(request, NULL, NULL, 0);
}

static int transfer_one(struct spi_controller *controller, struct spi_device *device,
                        struct spi_transfer *transfer)
{
	const u8 *out = transfer->tx_buf;
	u8 *in = transfer->rx_buf;
	unsigned long us = 8UL * USEC_PER_SEC * transfer->len / transfer->speed_hz;

	spi_bytes += transfer->len;
	spi_messages += spi_transfer_is_last(controller, transfer);
	for (size_t done = 0; done < transfer->len; done += LINK_PAYLOAD_MAX) {
		struct link_request request = {
			.type = in ? LINK_SPI_EXCHANGE : LINK_SPI_WRITE,
			.size = min_t(size_t, transfer->len - done, LINK_PAYLOAD_MAX),
			.value = transfer->speed_hz,
		};

		header_ask(request, out + done, in ? in + done : NULL, in ? request.size : 0);
	}
	if (timed && us >= SLEEP_MIN_US)
		usleep_range(us, us);
	return 0;
}

int header_add_spi(struct device *parent)
{
	struct spi_controller *controller = spi_alloc_master(parent, 0);
	int r;

	if (!controller)
		return -ENOMEM;
	controller->bus_num = 0;
	controller->num_chipselect = CHIP_SELECTS + 1; /* the last is for overlay.c */
	controller->mode_bits = SPI_CPOL | SPI_CPHA | SPI_NO_CS;
	controller->bits_per_word_mask = SPI_BPW_MASK(8);
	controller->flags = SPI_CONTROLLER_MUST_TX;
	controller->set_cs = set_cs;
	controller->transfer_one = transfer_one;
	r = spi_register_controller(controller);
	if (r < 0)
		return r;

	for (uintptr_t chip_select = 0; chip_select < CHIP_SELECTS; chip_select++) {
		struct spi_board_info board = {
			.modalias = "dh2228fv", /* spidev binds only to the parts on its list. */
			.chip_select = chip_select,
			.controller_data = (void *)chip_select,
			.max_speed_hz = 125000000,
		};

		if (!spi_new_device(controller, &board))
			return -ENODEV;
	}
	return 0;
}
