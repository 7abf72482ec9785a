plan_model = static_library('plan-model', 'model.c', dependencies: [unit, planner])

foreach name : ['bursts', 'property', 'scroll']
  test(
    'plan-' + name,
    executable(
      'test-' + name,
      'test_@0@.c'.format(name),
      link_with: plan_model,
      dependencies: [unit, planner],
    ),
    timeout: 120,
  )
endforeach

test(
  'plan-vector',
  executable(
    'test-vector',
    'test_vector.c',
    meson.project_source_root() / 'daemon/panel/convert.c',
    meson.project_source_root() / 'daemon/panel/transpose.c',
    dependencies: [unit, planner],
  ),
)
