daemon_include = include_directories('.')
libgpiod = dependency('libgpiod', version: '>= 1.6')
libsystemd = dependency('libsystemd')

if get_option('simulator')
  subdir('sim')
else
  sim = declare_dependency()
endif
subdir('refresh/plan')

daemon_sources = files('log.c', 'report.c')
daemon_sources += files(get_option('simulator') ? 'simulator.c' : 'simulator_absent.c')
daemon_dependencies = [config, libgpiod, libm, libsystemd, planner, sim, threads]

subdir('io')
subdir('bus')
subdir('panel')
subdir('backlight')
subdir('refresh')
subdir('compositor')
subdir('touch')
subdir('buttons')
subdir('doctor')
subdir('server')

# Everything but the command line, for the tests to link as well.
daemon_core = declare_dependency(
  include_directories: daemon_include,
  dependencies: daemon_dependencies,
  link_with: static_library('tftd', daemon_sources, dependencies: daemon_dependencies),
)

tftd = executable('tftd', 'main.c', 'options.c', dependencies: daemon_core, install: true)
