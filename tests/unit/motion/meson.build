foreach name : ['budget', 'distance', 'slices']
  test(
    'motion-' + name,
    executable(
      'test-motion-' + name,
      'test_@0@.c'.format(name),
      include_directories: '../plan',
      link_with: plan_model,
      dependencies: [unit, planner],
    ),
    timeout: 120,
  )
endforeach
