libdrm = dependency('libdrm', version: '>= 2.4.113', required: get_option('mirror'))
mirror_pixman = dependency('pixman-1', required: get_option('mirror'))
have_mirror = libdrm.found() and mirror_pixman.found()

if have_mirror
  # What needs no device is a library, which the tests and the benchmark link too.
  mirror_scaler = declare_dependency(
    dependencies: [libdrm, libm, mirror_pixman, scale],
    link_with: static_library(
      'mirror',
      files('formats.c', 'scaler.c', 'scanout.c'),
      dependencies: [libdrm, mirror_pixman, scale],
    ),
  )
  cli_sources += files('capture.c', 'drm.c', 'drm_buffers.c', 'drm_output.c', 'fbdev.c', 'mirror.c')
  cli_dependencies += mirror_scaler
else
  cli_sources += files('absent.c')
endif
