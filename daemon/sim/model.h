/* The whole simulator, as its parts see it. The functions here expect its lock to be held. */
#pragma once

#include <pthread.h>

#include "controller.h"
#include "nets.h"
#include "touch.h"
#include "words.h"

#define SIM_NO_PIN (-1)
#define SIM_CPU_PERCENT_MAX 200
#define SIM_EARLY_FAULTS_MAX 8

enum sim_bus {
	SIM_BUS_8080,
	SIM_BUS_SPI,
	SIM_BUS_SPI3,
	SIM_BUS_WAVESHARE,
};

/* What the data lines read while nothing drives them. */
enum sim_idle_bus {
	SIM_IDLE_HOLDS,
	SIM_IDLE_PATTERN,
	SIM_IDLE_NOISE,
};

enum sim_register_block {
	SIM_REGISTERS_NONE,
	SIM_REGISTERS_BCM,
	SIM_REGISTERS_RP1,
};

struct sim_host {
	const char *name, *chip_label, *soc;
	int lines;
	enum sim_register_block registers;
	int store_ps, load_ps;
};

/* What sim_configure() was told. */
struct sim_settings {
	char controller[SIM_LINE_MAX], variants[SIM_LINE_MAX], control[SIM_LINE_MAX];
	char last_view[SIM_LINE_MAX];
	enum sim_bus bus;
	const struct sim_host *host;
	int interface, data_count;
	int pins[SIM_SIGNAL_COUNT];
	bool miso, reset_pull_up, backlight_active_low, color_order_given, invert_given;
	struct sim_call_times call_times;
	bool realtime;
	enum sim_idle_bus idle_bus;
	uint32_t idle_pattern;
	enum sim_signal plate_ends[SIM_TOUCH_PLATES][2];
	int plate_count;
	struct sim_glass glass;
	int memory_width, memory_height; /* of the controller "dcs"; zeros for its usual size */
	char faults[SIM_EARLY_FAULTS_MAX][SIM_LINE_MAX];
	int fault_count;
};

/* Those that are not damage to a wire. */
struct sim_faults {
	bool no_panel, no_readback, no_touch, touch_sticks, io_error, stray_clock;
	int max_hz, min_write_ns, long_wires_ns;
};

struct sim_parallel {
	uint64_t wr_fell_ps, wr_rose_ps, rd_fell_ps, rd_rose_ps, cs_fell_ps, lines_changed_ps;
	bool reading, reading_memory, reading_dummy;
	bool sampled_early, wr_floating, contending;
};

struct sim_serial {
	struct sim_bits in, out;
	bool replying, rests_high;
	bool started, addressed, is_data; /* by this frame's start byte */
	uint32_t hz;
};

struct sim {
	pthread_mutex_t lock;
	bool powered;
	struct sim_settings settings;
	struct sim_monitor monitor;
	struct sim_nets nets;
	struct sim_faults faults;
	_Atomic bool io_fails; /* asked before every call on the bus, so without the lock */
	struct sim_controller controller;
	struct sim_parallel parallel;
	struct sim_serial serial;
	struct sim_touch touch;
	struct sim_control *control;
	struct {
		void (*report)(bool rose, void *data);
		void *data;
	} edge_watchers[SIM_GPIO_COUNT];
	int cpu_percent;
	uint32_t glitches;
	bool looks_white;
};

/* view.c: what a person sees, light and glass together. */
bool sim_view_is_lit(const struct sim *sim);
void sim_view_watch(struct sim *sim);
int sim_view_write(struct sim *sim, bool lit, FILE *stream, struct error *error);
void sim_view_save(struct sim *sim);

/* Every call ends here, so no change of the light or the glass goes unseen. */
static inline void sim_unlock_cleanup(struct sim **sim)
{
	sim_view_watch(*sim);
	pthread_mutex_unlock(&(*sim)->lock);
}

/* Holds the lock to the end of the scope. */
#define SIM_LOCK(sim_)                                                                             \
	CLEANUP(sim_unlock) UNUSED struct sim *locked = (pthread_mutex_lock(&(sim_)->lock), sim_)

/* For tables that name a field by offsetof(struct sim, ...). */
static inline void *sim_field_at(struct sim *sim, size_t offset)
{
	return (char *)sim + offset;
}

static inline bool sim_is_high(const struct sim *sim, enum sim_signal signal)
{
	return sim->nets.at_module & sim->nets.of[signal];
}

static inline bool sim_takes_start_byte(const struct sim *sim)
{
	return (sim->controller.chip.quirks & SIM_START_BYTE) && sim->settings.bus == SIM_BUS_SPI;
}

/* sim.c. Lets a change of drive, pull or damage reach the module. */
void sim_settle(struct sim *sim);
uint64_t sim_sample(struct sim *sim);
void sim_update_resistors(struct sim *sim);

/* Tells the net's watcher if its level at the host is no longer what it was in before. */
void sim_report_edges(struct sim *sim, uint64_t before, uint64_t net);

/* buttons.c */
int sim_button_command(struct sim *sim, char **words, int count, struct error *error);

/* settings.c and assemble.c */
void sim_settings_init(struct sim_settings *settings);
int sim_assemble(struct sim *sim, struct error *error);

/* parallel.c and serial.c. Before holds the levels that the module saw last. */
void sim_parallel_init(struct sim_parallel *parallel);
void sim_parallel_changed(struct sim *sim, uint64_t before);
uint64_t sim_parallel_unsettled_lines(struct sim *sim);
void sim_serial_changed(struct sim *sim, uint64_t before);

/* faults.c */
int sim_fault_command(struct sim *sim, char **words, int count, struct error *error);
int sim_fault_check_name(const char *name, struct error *error);

/* One word in so many loses a bit, of those that count in every pixel format. */
enum sim_rarity {
	SIM_OFTEN = 4,
	SIM_RARELY = 4001,
};

uint32_t sim_glitch(struct sim *sim, uint32_t word, enum sim_rarity rarity);

/* touch.c */
int sim_touch_press(struct sim *sim, char **words, int count, struct error *error);
int sim_touch_mount(struct sim *sim, char **words, int count, struct error *error);
void sim_touch_update(struct sim *sim);
void sim_touch_reset(struct sim *sim);
void sim_touch_select(struct sim *sim, bool selected);
uint8_t sim_touch_exchange(struct sim *sim, uint8_t byte);

/* commands.c. Takes the lock itself, and writes what follows "ok" in the answer. */
int sim_answer(struct sim *sim, const char *line, FILE *answer, struct error *error);

/* control.c. Destroying waits for the thread, so the lock must not be held. */
int sim_control_create(struct sim *sim, const char *path, struct sim_control **control,
                       struct error *error);
void sim_control_destroy(struct sim_control *control);
