daemon_sources += files(
  'clocks.c',
  'contact.c',
  'doctor.c',
  'diag.c',
  'measure.c',
  'pattern.c',
  'pins.c',
  'pixels.c',
  'settings.c',
  'standalone.c',
  'verdicts.c',
  'wires.c',
)
