boards_source = meson.project_source_root() / 'boards'
boards_folder = get_option('datadir') / 'tftd/boards'
install_subdir(boards_source, install_dir: boards_folder, strip_directory: true)
# The programs in the build folder find the boards through this link.
run_command('ln', '-sfn', boards_source, meson.project_build_root() / 'shipped-boards', check: true)

# Debian's inih lets a program raise its limit of 200 characters a line.
inih = dependency('inih')
if cc.has_header_symbol('ini.h', 'ini_max_line', dependencies: inih)
  inih = declare_dependency(dependencies: inih, compile_args: '-DHAVE_INI_MAX_LINE')
endif

# It knows the names of the keys.
libevdev = dependency('libevdev', required: get_option('uinput'))
if libevdev.found()
  libevdev = declare_dependency(dependencies: libevdev, compile_args: '-DHAVE_LIBEVDEV')
endif

# Reads, checks and writes settings, for tftd and ili-cli alike. Nothing here touches hardware.
config = declare_dependency(
  dependencies: [chips, inih, libevdev, libm],
  link_with: static_library(
    'config',
    files(
      'board_file.c',
      'board_names.c',
      'buttons.c',
      'catalog.c',
      'config.c',
      'entries.c',
      'keys.c',
      'pins.c',
      'resolve.c',
      'values.c',
    ),
    c_args: '-DBOARDS_FOLDER="@0@"'.format(prefix / boards_folder),
    dependencies: [chips, inih, libevdev, libm],
  ),
)
