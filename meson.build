project(
  'tftd',
  'c',
  version: '0.3.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  '-D_FILE_OFFSET_BITS=64',
  cc.get_supported_arguments(
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wno-missing-field-initializers',
  ),
  language: 'c',
)

prefix = get_option('prefix')
# The loader's cache does not know a library freshly installed outside /usr.
rpath = prefix == '/usr' ? '' : prefix / get_option('libdir')
threads = dependency('threads')
libm = cc.find_library('m')

subdir('common')
subdir('lib')
subdir('daemon')
subdir('cli')
subdir('examples')
subdir('systemd')
subdir('man')

# Nearly every test runs on the simulated panel.
if get_option('simulator')
  subdir('tests')
endif
