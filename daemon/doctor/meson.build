daemon_sources += files(
  'contact.c',
  'doctor.c',
  'diag.c',
  'measure.c',
  'pace.c',
  'pattern.c',
  'pins.c',
  'pixels.c',
  'settings.c',
  'standalone.c',
  'verdicts.c',
  'wires.c',
)
