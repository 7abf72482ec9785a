cli_include = include_directories('.')
cli_sources = files('arguments.c', 'cli.c', 'live.c', 'main.c', 'report.c', 'wait.c')
cli_dependencies = [common, liblcd, libm]

subdir('scale')
subdir('draw')
subdir('frames')
subdir('layer')
subdir('term')
subdir('screen')
subdir('mirror')
subdir('touch')
subdir('panel')
subdir('setup')
subdir('adjust')
subdir('doctor')

ili_cli = executable(
  'ili-cli',
  cli_sources,
  dependencies: cli_dependencies,
  install: true,
  install_rpath: rpath,
)

subdir('completion')
