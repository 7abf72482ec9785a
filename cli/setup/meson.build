# The part that reads a config.txt and edits it in memory, which the fuzzer links too.
setup_core = declare_dependency(
  include_directories: cli_include,
  dependencies: config,
  link_with: static_library(
    'setup',
    files('boot_config.c', 'boot_file.c', 'boot_plan.c', 'draft.c', 'drivers.c', 'import.c'),
    files('import_mipi.c', 'overlay.c', 'system.c', 'wiring.c', 'clashes.c'),
    dependencies: config,
  ),
)

cli_dependencies += setup_core
cli_sources += files('apply.c', 'board_list.c', 'commands.c', 'journal.c', 'machine.c', 'model.c')
cli_sources += files('leftovers.c', 'undo.c')
