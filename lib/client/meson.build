lib_sources += files(
  'call.c',
  'canvas.c',
  'control.c',
  'events.c',
  'layer.c',
  'mapping.c',
  'open.c',
  'socket.c',
  'wait.c',
)
