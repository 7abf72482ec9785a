rig = declare_dependency(
  include_directories: '.',
  dependencies: [unit, daemon_core],
  link_with: static_library('rig', 'rig.c', dependencies: [unit, daemon_core]),
)

sweeps = ['combinations', 'identity', 'health', 'registers', 'supply']

foreach name : sweeps + ['config', 'pwm', 'random_play', 'sequence']
  test(
    'daemon-' + name,
    executable('test-' + name, f'test_@name@.c', dependencies: rig),
    suite: name in sweeps ? 'sweep' : [],
    env: {'TFTD_BOARDS': boards_source},
    timeout: 300,
  )
endforeach
