daemon_sources += files(
  'fd_store.c',
  'gpio.c',
  'gpio_find.c',
  libgpiod.version().version_compare('>= 2') ? 'gpiod2.c' : 'gpiod1.c',
  'i2cdev.c',
  'input_device.c',
  'linux.c',
  'pinmux.c',
  'pwm.c',
  'registers.c',
  'service.c',
  'spi.c',
  'spidev.c',
)
if get_option('simulator')
  daemon_sources += files('simulated.c')
endif
