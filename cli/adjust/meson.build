cli_sources += files('ask.c', 'clock.c', 'commands.c', 'glass.c', 'picture.c', 'result.c')
cli_sources += files('settings.c', 'steps.c', 'trial.c')
cli_dependencies += threads
