subdir('import')

# The part that reads an old set-up and edits a config.txt in memory, which the fuzzer links too.
setup_core = declare_dependency(
  include_directories: cli_include,
  dependencies: config,
  link_with: static_library(
    'setup',
    files('boot_config.c', 'boot_file.c', 'boot_plan.c', 'clashes.c', 'pwm_route.c', 'draft.c', 'model.c'),
    files('overlay.c', 'overlay_pins.c', 'system.c', 'wiring.c'),
    import_sources,
    include_directories: cli_include,
    dependencies: config,
  ),
)

cli_dependencies += setup_core
cli_sources += files('apply.c', 'board_list.c', 'commands.c', 'journal.c', 'machine.c')
cli_sources += files('leftovers.c', 'plan.c', 'undo.c')
