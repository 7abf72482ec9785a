/* REQUEST_DIAGNOSE: runs the doctor within the running daemon. */
#pragma once

#include "reply.h"

request_handler serve_diagnose;
