libseccomp = dependency('libseccomp', version: '>= 2.5', required: get_option('screen'))
have_screen = libseccomp.found()
cli_sources += files('commands.c')

# What needs neither a kernel nor a daemon is a library, which the tests and the fuzzer link too.
screen_core = declare_dependency(
  dependencies: common,
  include_directories: [cli_include, lib_include],
  link_with: static_library(
    'screen',
    files('descriptors.c', 'edid.c', 'gud.c', 'modules.c', 'pacer.c', 'usbip.c'),
    dependencies: common,
    include_directories: lib_include,
  ),
)
cli_dependencies += screen_core

if have_screen
  # From an archive the linker takes only the parts of liblcd in use, so no font or picture library
  # is loaded beside the USB socket.
  screen_worker = declare_dependency(
    dependencies: [screen_core, scale, libseccomp, libm, threads],
    link_with: [
      static_library(
        'screen-worker',
        files('layout.c', 'lighting.c', 'presenter.c', 'sandbox.c', 'say.c', 'worker.c'),
        objects: liblcd_library.extract_all_objects(recursive: false),
        dependencies: [common, libseccomp, scale],
        include_directories: lib_include,
      ),
    ],
  )
  executable(
    'tftd-screen',
    files('framebuffer.c', 'main.c', 'vhci.c'),
    dependencies: screen_worker,
    install: true,
    install_dir: helper_dir,
  )
endif
