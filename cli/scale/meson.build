scale = declare_dependency(
  dependencies: common,
  include_directories: [cli_include, lib_include],
  link_with: static_library(
    'scale',
    files('fit.c', 'loops.c', 'resample.c', 'yuv.c'),
    dependencies: common,
    include_directories: lib_include,
  ),
)
cli_dependencies += scale
