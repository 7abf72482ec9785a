configure_file(
  output: 'build.h',
  configuration: {
    'TFTD_VERSION': '"@0@"'.format(meson.project_version()),
    'TFTD_BINDIR': '"@0@"'.format(prefix / get_option('bindir')),
  },
)

common_include = include_directories('.')
common = declare_dependency(
  include_directories: common_include,
  link_with: static_library(
    'common',
    files(
      'ansi.c',
      'decoder.c',
      'error.c',
      'file.c',
      'gibberish.c',
      'instance.c',
      'nearest.c',
      'number.c',
      'pi_pins.c',
      'textfile.c',
      'unicode.c',
      'utf8.c',
    ),
    gnu_symbol_visibility: 'hidden',
  ),
)

subdir('chips')
subdir('config')
