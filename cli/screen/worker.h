/* The process that holds the USB/IP socket: the display to the kernel, and a client to tftd. */
#pragma once

/*
 * Drops all privileges, connects to tftd, enters the sandbox, and serves until SIGTERM or SIGINT.
 *
 * On parent_fd, a stream socket, it sends a byte when it is ready to be plugged in, and another
 * each time the kernel's driver probes it. The parent sends a byte once it has set the screen up.
 */
_Noreturn void worker_run(int usb_fd, int parent_fd, const char *socket_path, const char *name);
