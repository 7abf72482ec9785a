/* What a panel says that it is. */
#pragma once

#include "chips/controller.h"

#define IDENTITY_RAW_MAX 224

/* The ID that is read where no chip answers, and a shield's touch panel pulls on the data lines. */
#define IDENTITY_OF_TOUCH_PANEL 0x0101

struct identity {
	bool answered; /* false if it gave only what floating or absent wires give */
	uint16_t id;
	const char *name;                    /* NULL for an ID that we do not know */
	const struct controller *controller; /* to drive it as; NULL if unknown or none will do */
	const char *refusal;                 /* why none will do */
	char raw[IDENTITY_RAW_MAX];          /* each question and its answer: "D3: 00 93 41; ..." */
};

/*
 * Looks for an answer's first four bytes in a table. On a match it fills in the identity, and
 * returns the ID that matched.
 */
const struct chip_id *chips_match(const struct controller *table, uint32_t answer,
                                  struct identity *identity);

/* Adds a question and its answer to identity->raw. */
void identity_note(struct identity *identity, uint8_t command, const uint8_t *answer, size_t size);
