cli_include = include_directories('.')
cli_sources = files('arguments.c', 'cli.c', 'helper.c', 'live.c', 'main.c', 'report.c', 'wait.c')
cli_dependencies = [common, liblcd, libm]
helper_dir = prefix / get_option('libexecdir') / 'tftd'

subdir('scale')
subdir('draw')
subdir('frames')
subdir('layer')
subdir('term')
subdir('screen')
subdir('web')
subdir('mirror')
subdir('touch')
subdir('panel')
subdir('setup')
subdir('adjust')
subdir('doctor')

configure_file(
  output: 'helper_config.h',
  configuration: {
    'HAVE_SCREEN': have_screen.to_int(),
    'HAVE_WEB': have_web.to_int(),
    'HELPER_FOLDER': f'"@helper_dir@"',
  },
)

ili_cli = executable(
  'ili-cli',
  cli_sources,
  dependencies: cli_dependencies,
  install: true,
  install_rpath: rpath,
)

subdir('completion')
