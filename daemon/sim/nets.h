/* The wires between the header and the module. Bit n of a mask is GPIO n. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define SIM_GPIO_COUNT 58
#define SIM_DATA_MAX 18
#define SIM_BRIDGES_MAX 4
#define SIM_TOUCH_PLATES 2
#define SIM_NET(number) (UINT64_C(1) << (number))
#define SIM_GPIO_NETS (SIM_NET(SIM_GPIO_COUNT) - 1)

/* Above the GPIOs lie the wires of the SPI controller, and those that are tied to a level. */
enum {
	SIM_NET_MOSI = SIM_GPIO_COUNT,
	SIM_NET_MISO,
	SIM_NET_SCLK,
	SIM_NET_OWN_CS,
	SIM_NET_TIED_RD,
	SIM_NET_TIED_RESET,
};

enum sim_signal {
	SIM_D0,
	SIM_WR = SIM_DATA_MAX,
	SIM_RD,
	SIM_DC,
	SIM_CS,
	SIM_RESET,
	SIM_MOSI,
	SIM_MISO,
	SIM_SCLK,
	SIM_BACKLIGHT,
	SIM_IRQ,
	SIM_TE,
	SIM_TOUCH_RESET,
	SIM_SIGNAL_COUNT,
};

extern const char *const sim_signal_names[SIM_SIGNAL_COUNT];

struct sim_damage {
	uint64_t stuck_low, stuck_high, open;
	uint64_t bridges[SIM_BRIDGES_MAX];
	int bridge_count;
};

struct sim_nets {
	uint64_t of[SIM_SIGNAL_COUNT]; /* each signal's net, or 0 where the module has none */
	uint64_t data;                 /* those of all data lines */

	uint64_t host_drives, host_levels;
	uint64_t module_drives, module_levels;
	uint64_t pulled_up, pulled_down;
	uint64_t module_pulls_up; /* through a resistor, which beats the host's weak pulls */
	uint64_t module_pulls_down;

	/* Each plate of a shield's touch panel joins two nets through some 300 ohms. */
	uint64_t plates[SIM_TOUCH_PLATES];

	struct sim_damage damage;
	bool damaged;

	uint64_t at_host, at_module; /* the levels at the two ends, which an open wire parts */
};

static inline uint64_t sim_blend(uint64_t mask, uint64_t inside, uint64_t outside)
{
	return (inside & mask) | (outside & ~mask);
}

/* Works out both ends' levels. A wire that nothing drives or pulls keeps its last one. */
void sim_nets_resolve(struct sim_nets *nets);

/* How many plates carry current, between ends that are driven to different levels. */
int sim_nets_plate_load(const struct sim_nets *nets);

void sim_nets_module_drive(struct sim_nets *nets, uint64_t mask, uint64_t levels);
void sim_nets_module_release(struct sim_nets *nets, uint64_t mask);
