daemon_sources += files(
  'bus.c',
  'meter.c',
  'parallel.c',
  'port_lines.c',
  'port_registers.c',
  'serial.c',
  'spi3.c',
  'spi4.c',
  'words.c',
)
