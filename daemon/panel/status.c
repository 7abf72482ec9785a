/*
 * Finds out whether a panel still has its settings, or has been reset by a dip in its supply.
 *
 * Lines that nothing drives can read as any pattern, so a status register is trusted only once it
 * has followed two different values. Each family has one that is written only by the set-up, so
 * that no later request can hide a reset.
 *
 * A reset during the set-up would be hidden by the rest of it. So the set-up begins by setting a
 * marker, a harmless value that a reset clears, and ends by reading it back.
 */
#include "family.h"
#include "log.h"

/* A repair blanks the screen for a moment, so a register must read wrong this often in a row. */
#define READINGS 3

static bool is_trusted(const struct panel *panel, const struct status_register *status)
{
	return panel->trusted_registers >> (status - panel->family->status) & 1;
}

static uint16_t wrong_bits(const struct panel *panel, const struct status_register *status,
                           uint16_t value)
{
	uint16_t expected = panel->family->expected_status(panel, status->address);

	return (value ^ expected) & status->mask;
}

static bool holds(struct panel *panel, const struct status_register *status, uint16_t value)
{
	uint16_t answer = panel->family->read_status(panel, status->address);

	return ((answer ^ value) & (status->mask | status->trial_bits)) == 0;
}

static bool takes(struct panel *panel, const struct status_register *status, uint16_t value)
{
	panel->family->write_status(panel, status->address, value);
	return holds(panel, status, value);
}

/* Whether the register reads back as written, when it alternates between two values. */
static bool follows(struct panel *panel, const struct status_register *status, uint16_t value)
{
	const int rounds = 4; /* noise would pass a single one too often */
	bool followed = true;

	for (int round = 0; round < rounds && followed; round++) {
		followed = takes(panel, status, value ^ status->trial_bits);
		followed &= takes(panel, status, value);
	}
	panel->window = WINDOW_UNKNOWN;
	return followed;
}

static bool passes_trial(struct panel *panel, const struct status_register *status)
{
	uint16_t value = panel->family->expected_status(panel, status->address);

	if (status->trial_bits)
		return follows(panel, status, value);
	return panel->trusted_registers && holds(panel, status, value);
}

void panel_check_marker(struct panel *panel)
{
	const struct status_register *marker = &panel->family->marker;

	if (!panel_uses_marker(panel))
		return;
	if (holds(panel, marker, marker->trial_bits))
		panel->family->write_status(panel, marker->address, 0);
	else if (follows(panel, marker, 0))
		panel->lost_marker = true;
}

void panel_learn_status(struct panel *panel)
{
	const struct status_register *table = panel->family->status;

	panel->trusted_registers = 0;
	for (int i = 0; table[i].name && bus_max_read(panel->bus) > 0; i++) {
		bool followed = passes_trial(panel, &table[i]);

		log_debug("panel: its %s %s what is written", table[i].name,
		          followed ? "follows" : "does not follow");
		panel->trusted_registers |= (unsigned int)followed << i;
	}
}

/* A bit for each of the family's status registers. */
static unsigned int untrusted_registers(const struct panel *panel)
{
	unsigned int all = 0;

	for (int i = 0; panel->family->status[i].name; i++)
		all |= 1U << i;
	return all & ~panel->trusted_registers;
}

unsigned int panel_get_setup_anomalies(const struct panel *panel)
{
	if (!panel->trusted_registers && !panel->identity.answered)
		return 0;
	return untrusted_registers(panel) << 1 | panel->lost_marker;
}

/*
 * A DCS clone might clear the marker as it wakes; had it been reset, its power mode would be wrong.
 * Another chip has been seen to take the marker, so only a reset in panel.init could excuse it.
 */
static bool may_lose_marker_unharmed(const struct panel *panel)
{
	bool has_excuse = panel->family == &dcs_family || panel_runs_init_file(panel);

	return !panel->trusted_registers || (has_excuse && !untrusted_registers(panel));
}

void panel_drop_false_alarms(struct panel *panel)
{
	const struct status_register *table = panel->family->status;
	unsigned int odd = 0;

	if (panel->lost_marker && may_lose_marker_unharmed(panel)) {
		log_debug("panel: it never keeps the set-up's marker, so that is not used");
		panel->lost_marker = false;
		panel->ignores_marker = true;
	}
	for (int i = 0; table[i].name; i++) {
		uint16_t wrong;

		if (!is_trusted(panel, &table[i]))
			continue;
		wrong = wrong_bits(panel, &table[i],
		                   panel->family->read_status(panel, table[i].address));
		if (wrong & ~table[i].display_bits)
			return; /* These bits were right before, so it has been reset since. */
		if (wrong)
			odd |= 1U << i;
	}
	if (odd)
		log_debug(
			"panel: it does not report that its display is on, so that is not checked");
	panel->trusted_registers &= ~odd;
}

bool panel_status_shows_reset(const struct panel *panel)
{
	/* Only the pixel format shows a sleeping DCS chip's reset, and such a read rewrites it. */
	if (!panel->awake && panel->controller->reads_need_rgb666)
		return false;
	for (const struct status_register *status = panel->family->status; status->name; status++)
		if (is_trusted(panel, status) && !status->is_rewritten &&
		    wrong_bits(panel, status, status->after_reset))
			return true;
	return false;
}

/* Whether any status register follows what is written now. The glass shows nothing of it. */
static bool any_status_follows(struct panel *panel)
{
	for (const struct status_register *status = panel->family->status; status->name; status++)
		if (bus_max_read(panel->bus) > 0 && status->trial_bits && !status->trial_shows &&
		    passes_trial(panel, status))
			return true;
	return false;
}

int panel_read_id(struct panel *panel, struct identity *identity, struct error *error)
{
	int r;

	*identity = (struct identity){ .answered = false };
	if (bus_max_read(panel->bus) > 0)
		panel->family->identify(panel, identity);
	r = panel_flush(panel, error);
	if (r < 0 || identity->answered)
		return r;
	if (any_status_follows(panel))
		return error_set(error, -EOPNOTSUPP, "the panel can be read, but gives no ID (%s)",
		                 identity->raw);
	return error_set(error, -EOPNOTSUPP, "no readback: %s", panel_explain_silence(panel));
}

bool panel_answers_again(struct panel *panel)
{
	struct identity identity;

	return any_status_follows(panel) || panel_read_id(panel, &identity, NULL) == 0;
}

static enum panel_health check_register(struct panel *panel, const struct status_register *status,
                                        uint16_t *value)
{
	*value = panel->family->read_status(panel, status->address);
	if (!wrong_bits(panel, status, *value))
		return PANEL_OK;
	for (int i = 1; i < READINGS; i++) {
		uint16_t again = panel->family->read_status(panel, status->address);

		if (!wrong_bits(panel, status, again) && panel_answers_again(panel))
			return PANEL_OK;
	}
	return panel_answers_again(panel) ? PANEL_RESET : PANEL_SILENT;
}

enum panel_health panel_check(struct panel *panel, struct error *explanation)
{
	const struct status_register *status = panel->family->status;
	enum panel_health health = PANEL_OK;
	uint16_t value;

	if (panel->lost_marker) {
		health = PANEL_RESET;
		error_format(
			explanation,
			"the panel lost its settings while they were sent, as after a dip in its supply");
	}
	for (; status->name && health == PANEL_OK; status++) {
		if (is_trusted(panel, status))
			health = check_register(panel, status, &value);
		if (health == PANEL_RESET)
			error_format(
				explanation,
				"the panel lost its settings (its %s reads %02Xh), as after a reset or a dip in its supply",
				status->name, value);
	}
	if (health == PANEL_SILENT)
		error_format(explanation, "the panel has stopped answering");

	/* A failure of the bus is not the panel's, and the next write finds it. */
	return panel_flush(panel, NULL) < 0 ? PANEL_OK : health;
}
