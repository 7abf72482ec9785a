daemon_sources += files('buttons.c', 'keyboard.c')
