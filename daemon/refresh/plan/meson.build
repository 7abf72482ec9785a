# The planner and motion/ do no I/O, so their tests link them alone.
planner = declare_dependency(
  include_directories: daemon_include,
  dependencies: common,
  link_with: static_library(
    'planner',
    files(
      'bands.c',
      'compare.c',
      'costs.c',
      'cover.c',
      'damage.c',
      'merge.c',
      'patch.c',
      'planner.c',
      'scroll.c',
      'shadow.c',
      'shift.c',
      '../motion/budget.c',
      '../motion/choose.c',
      '../motion/content.c',
      '../motion/distance.c',
      '../motion/motion.c',
      '../motion/tiles.c',
    ),
    include_directories: daemon_include,
    dependencies: common,
  ),
)
