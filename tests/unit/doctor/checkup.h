/* The doctor on a simulated module, and what it found there. */
#pragma once

#include "doctor/diag.h"
#include "rig.h"

#define CONTROL_PINS "bus.wr=23 bus.dc=24 bus.rd=22 bus.cs=27 bus.reset=25 "
#define WIRING_8 CONTROL_PINS "bus.data=5,6,12,13,16,19,26,21"
#define WIRING_9 WIRING_8 ",4"
#define WIRING_16 WIRING_9 ",17,7,8,9,10,11,20"
#define WIRING_18 WIRING_16 ",15,14"

#define FOR_EACH_CHIP(chip)                                                                        \
	for (size_t chip##_row = 0; ((chip) = controller_at(chip##_row)); chip##_row++)

/* Whether the chip can be read on the bus that these settings describe. */
bool chip_answers_on(const struct controller *chip, const char *settings);

struct checkup {
	struct rig rig;
	struct doctor_request request;
	char fault[64]; /* the last one injected, for messages */

	struct report report;
	int fault_count;
	char faults[4096], notes[4096], all[8192]; /* a finding a line */
};

/* The settings are those of rig_configure(). */
#define checkup_init(checkup, ...)                                                                 \
	checkup_power(checkup, rig_configure(&(checkup)->rig, __VA_ARGS__))
void checkup_power(struct checkup *checkup, int configured);

/* Fails the test if the module saw its protocol broken. */
void checkup_finish(struct checkup *checkup);

void checkup_inject(struct checkup *checkup, const char *format, ...) PRINTF_LIKE(2, 3);
void checkup_run(struct checkup *checkup);

/* Leaves out the tests from the host's end, as if a level shifter hid the faults from them. */
void checkup_run_behind_buffer(struct checkup *checkup);

/* Fails with all findings, unless the condition holds. */
void checkup_expect(const struct checkup *checkup, bool condition, const char *what);
void expect_healthy(const struct checkup *checkup);

/* There is one fault, and it holds this text. */
void expect_fault(const struct checkup *checkup, const char *format, ...) PRINTF_LIKE(2, 3);
void expect_note(const struct checkup *checkup, const char *format, ...) PRINTF_LIKE(2, 3);
