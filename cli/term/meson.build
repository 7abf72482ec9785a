vterm = dependency('vterm', version: '>= 0.1', required: get_option('terminal'))

if vterm.found()
  emulator_sources = files(
    'cell.c',
    'emulator.c',
    'filter.c',
    'graphemes.c',
    'graphics.c',
    'phrase.c',
  )
  cli_sources += emulator_sources
  cli_sources += files('child.c', 'piped.c', 'session.c', 'term.c')
  cli_dependencies += vterm
else
  cli_sources += files('absent.c')
endif
