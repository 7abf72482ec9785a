/* SPDX-License-Identifier: MIT OR GPL-2.0-only */
/* A Raspberry Pi's header for a guest that has none. Its pins end at the bridge, on the host. */
#pragma once

#include <linux/device.h>

#include "link.h"

/* Each registers one part under parent. Nothing is undone: the module cannot be unloaded. */
int header_add_link(void);
int header_add_gpio(struct device *parent);
int header_add_spi(struct device *parent);
int header_add_i2c(struct device *parent);
int header_add_pwm(struct device *parent);

/* Queues a request with its payload and, if answer_size is not 0, waits for the answer. */
void header_ask(struct link_request request, const void *payload, void *answer, size_t answer_size);

void header_raise_interrupt(unsigned int line, bool rose);
