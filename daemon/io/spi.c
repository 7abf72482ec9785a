#include "spi.h"

#include <assert.h>

int spi_open(struct host *host, struct spi_target target, struct gpio_lines *select,
             struct spi_device **device, struct error *error)
{
	int r = host->ops->open_spi(host, target, select != NULL, device, error);

	if (r < 0)
		return r;
	(*device)->host = host;
	(*device)->select = select;
	return 0;
}

void spi_close(struct spi_device *device)
{
	if (device)
		device->ops->close(device);
}

static int set_select(struct spi_device *device, bool selected)
{
	return device->select ? gpio_set(device->select, 1, !selected) : 0;
}

int spi_message(struct spi_device *device, const struct spi_part *parts, size_t count, uint32_t hz)
{
	int deselected;
	int r;

	assert(count > 0 && count <= SPI_MAX_PARTS);
	pthread_mutex_lock(&device->host->spi_turn);
	pthread_mutex_lock(&device->host->spi_lock);
	pthread_mutex_unlock(&device->host->spi_turn);
	r = set_select(device, true);
	if (r == 0)
		r = device->ops->transfer(device, parts, count, hz);
	deselected = set_select(device, false);
	pthread_mutex_unlock(&device->host->spi_lock);
	return r < 0 ? r : deselected;
}
