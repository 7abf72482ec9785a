touch_tests = ['calibration', 'chips', 'map', 'pen', 'resistive', 'sampler', 'system', 'uinput']

foreach name : touch_tests
  test(
    'touch-' + name,
    executable('test-' + name, 'test_@0@.c'.format(name), dependencies: [unit, daemon_core]),
  )
endforeach
