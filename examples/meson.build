# The examples use nothing but lcd.h, so they also build outside this tree.
executable('hello', 'hello.c', dependencies: liblcd)
executable('menu', 'menu.c', dependencies: liblcd)
executable('paint', 'paint.c', dependencies: liblcd)

subdir('monitor')

install_subdir(
  meson.current_source_dir(),
  exclude_files: ['meson.build', 'monitor/meson.build'],
  install_dir: get_option('datadir') / 'doc/tftd',
)
