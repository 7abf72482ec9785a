foreach name : ['color', 'frame', 'shapes', 'text'] + (pixman.found() ? ['paint'] : [])
  test(
    'draw-' + name,
    executable('test_' + name, 'test_' + name + '.c', dependencies: [unit, liblcd, libm]),
  )
endforeach
executable('list-frames', 'list_frames.c', dependencies: [common, liblcd])
