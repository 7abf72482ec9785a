/* Tables of commands, in the layouts of the common display libraries. */
#pragma once

#include "source.h"

/* table is a VALUE_LIST. Its layout is found from its contents. */
int table_send(struct source *source, struct value table, struct builder *builder,
               struct error *error);
