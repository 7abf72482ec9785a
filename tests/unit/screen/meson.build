foreach name : ['gud', 'modules', 'pacer']
  test(
    'screen-' + name,
    executable('test-' + name, f'test_@name@.c', dependencies: [unit, screen_core]),
  )
endforeach
if have_screen
  executable('worker', 'worker.c', dependencies: screen_worker)
  test(
    'screen-sandbox',
    executable('test-sandbox', 'test_sandbox.c', dependencies: [unit, screen_worker]),
  )
endif
