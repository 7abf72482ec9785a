#include "sequence.h"

#include <stdlib.h>

bool sequence_next(struct sequence *rest, struct step *step)
{
	if (rest->size < 2 || rest->size - 2 < rest->records[1])
		return false;
	*step = (struct step){ rest->records[0], rest->records[1], rest->records + 2 };
	rest->records += 2 + step->count;
	rest->size -= 2 + step->count;
	return true;
}

void sequence_finish(struct sequence *sequence)
{
	free((void *)sequence->records);
	*sequence = (struct sequence){ 0 };
}
