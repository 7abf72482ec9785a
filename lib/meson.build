lib_include = include_directories('.')
lib_sources = files('last_error.c', 'loader.c')
lib_dependencies = [common, libm, threads, dependency('dl')]

freetype = dependency('freetype2', required: get_option('fonts'), include_type: 'system')
fontconfig = dependency('fontconfig', required: get_option('fonts'), include_type: 'system')
harfbuzz = dependency('harfbuzz', required: get_option('fonts'), include_type: 'system')
fribidi = dependency('fribidi', version: '>= 1.0', required: get_option('fonts'), include_type: 'system')
libpng = dependency('libpng', required: get_option('png'), include_type: 'system')
libjpeg = dependency('libjpeg', required: get_option('jpeg'), include_type: 'system')
# giflib has a pkg-config file only where a distribution adds one.
giflib = cc.find_library('gif', has_headers: 'gif_lib.h', required: get_option('gif'))
libwebp = dependency('libwebp', required: get_option('webp'), include_type: 'system')
pixman = dependency('pixman-1', required: get_option('shapes'), include_type: 'system')
have_fonts = freetype.found() and fontconfig.found() and harfbuzz.found() and fribidi.found()
configure_file(
  output: 'lib_features.h',
  configuration: {
    'HAVE_FONTS': have_fonts.to_int(),
    'HAVE_GIF': giflib.found().to_int(),
    'HAVE_WEBP': libwebp.found().to_int(),
    'HAVE_SHAPES': pixman.found().to_int(),
    'HAVE_PNG': libpng.found().to_int(),
    'HAVE_JPEG': libjpeg.found().to_int(),
  },
)
lib_dependencies += [libpng, libjpeg, pixman.partial_dependency(compile_args: true, includes: true)]

subdir('client')
subdir('draw')
subdir('text')
subdir('image')

liblcd_library = shared_library(
  'lcd',
  lib_sources,
  dependencies: lib_dependencies,
  link_args: '-Wl,--version-script=' + meson.current_source_dir() / 'liblcd.sym',
  link_depends: 'liblcd.sym',
  version: '1.1.0',
  install: true,
)
liblcd = declare_dependency(link_with: liblcd_library, include_directories: lib_include)

install_headers('lcd.h')
import('pkgconfig').generate(
  name: 'liblcd',
  description: 'Draw on the TFT display that tftd drives',
  libraries: ['-L${libdir}', '-llcd'],
)

subdir('python')
