/* What passes between the test module in the guest and the bridge on the host. */
#pragma once

#include <linux/types.h>

enum link_request_type {
	LINK_DRIVE,        /* target: a GPIO; value: its level */
	LINK_RELEASE,      /* target: a GPIO */
	LINK_PULL,         /* target: a GPIO; value: enum link_pull */
	LINK_SAMPLE,       /* answered by 64 bits of levels */
	LINK_SPI_SELECT,   /* target: a chip select; value: whether it is asserted */
	LINK_SPI_WRITE,    /* value: the clock in Hz */
	LINK_SPI_EXCHANGE, /* the same, answered by as many bytes as were sent */
	LINK_I2C,   /* target: an address; answered by value bytes and one for "acknowledged" */
	LINK_STORE, /* target: the offset of a GPIO register; value: what was stored */
};

enum link_pull {
	LINK_PULL_NONE,
	LINK_PULL_UP,
	LINK_PULL_DOWN,
};

/* From the guest, followed by size bytes for the bus. */
struct link_request {
	__u8 type;
	__u8 target;
	__u16 size;
	__u32 value;
	__u64 time_ns;
};

#define LINK_PAYLOAD_MAX 0xFFFF

/* From the host come pairs of bytes, a tag and a value, so that interrupts can mix with answers. */
enum link_tag {
	LINK_ANSWER,       /* the next byte of an answer */
	LINK_FALLING_EDGE, /* a GPIO */
	LINK_RISING_EDGE,  /* a GPIO */
};
