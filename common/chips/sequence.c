#include "sequence.h"

#include <stdlib.h>

bool sequence_next(struct sequence *remaining, struct step *step)
{
	if (remaining->size < 2 || remaining->size - 2 < remaining->records[1])
		return false;
	*step = (struct step){ .command = remaining->records[0],
		               .count = remaining->records[1],
		               .parameters = remaining->records + 2 };
	remaining->records += 2 + step->count;
	remaining->size -= 2 + step->count;
	return true;
}

void sequence_finish(struct sequence *sequence)
{
	free((void *)sequence->records);
	*sequence = (struct sequence){ 0 };
}
