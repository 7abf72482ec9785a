cli_sources += files('calibrate.c', 'commands.c', 'listen.c', 'print.c')
