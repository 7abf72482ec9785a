#include "identity.h"

#include <string.h>

const struct chip_id *chips_match(const struct controller *table, uint32_t answer,
                                  struct identity *identity)
{
	for (const struct controller *row = table; row->name; row++) {
		for (int i = 0; i < CONTROLLER_MAX_IDS && row->ids[i].mask; i++) {
			const struct chip_id *id = &row->ids[i];

			if ((answer & id->mask) != id->value)
				continue;
			identity->answered = true;
			identity->id = id->value >> __builtin_ctz(id->mask);
			identity->name = id->name ?: row->name;
			identity->controller = row->family ? row : NULL;
			identity->refusal = row->refusal;
			return id;
		}
	}
	return NULL;
}

void identity_note(struct identity *identity, uint8_t command, const uint8_t *answer, size_t size)
{
	char entry[32];
	size_t used = strlen(identity->raw);
	size_t length = snprintf(entry, sizeof(entry), "%s%02X:", used ? "; " : "", command);

	for (size_t i = 0; i < size && length + 3 < sizeof(entry); i++)
		length += snprintf(entry + length, sizeof(entry) - length, " %02X", answer[i]);
	if (used + length < sizeof(identity->raw))
		memcpy(identity->raw + used, entry, length + 1);
}
