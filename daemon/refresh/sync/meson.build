daemon_sources += files('calibrate.c', 'clock.c', 'schedule.c', 'sync.c', 'tracker.c')
