# What each chip is, as data. Nothing here touches hardware.
chips = declare_dependency(
  dependencies: common,
  link_with: static_library(
    'chips',
    files(
      'bus_settings.c',
      'controller.c',
      'dcs_chips.c',
      'dcs_clones.c',
      'index_chips.c',
      'layout.c',
      'sequence.c',
      'touch_settings.c',
      'init/builder.c',
      'init/calls.c',
      'init/code.c',
      'init/expression.c',
      'init/fbtft.c',
      'init/init_file.c',
      'init/mipi_dbi.c',
      'init/preprocess.c',
      'init/program.c',
      'init/table.c',
      'init/tokens.c',
    ),
    dependencies: common,
  ),
)
