foreach name : ['clock', 'faults', 'meter', 'timing']
  test(
    'sync-' + name,
    executable('test-sync-' + name, f'test_@name@.c', dependencies: rig),
    timeout: 300,
  )
endforeach
