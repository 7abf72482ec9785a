daemon_sources += files(
  'calibration.c',
  'chip.c',
  'cst816.c',
  'ft6336.c',
  'gt911.c',
  'map.c',
  'mapping.c',
  'pen.c',
  'resistive.c',
  'sampler.c',
  'stmpe610.c',
  'touch.c',
  'tsc2007.c',
  'xpt2046.c',
)

daemon_sources += files(libevdev.found() ? 'uinput.c' : 'uinput_absent.c')
daemon_dependencies += libevdev
