lib_sources += files('area.c', 'color.c', 'line.c', 'mask.c', 'options.c', 'paint.c', 'rounded.c')
