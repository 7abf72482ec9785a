#include "bus_settings.h"

const char *const bus_type_names[] = {
	[BUS_8080] = "8080",
	[BUS_SPI] = "spi",
	[BUS_SPI3] = "spi3",
	[BUS_WAVESHARE] = "waveshare",
	NULL,
};
