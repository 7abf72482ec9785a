lib_sources += files(
  'anim_canvas.c',
  'bmp.c',
  'exif.c',
  'formats.c',
  'frame.c',
  'image.c',
  'picture.c',
  'save.c',
  'scaler.c',
  'source.c',
)
if libpng.found()
  lib_sources += files('png.c')
endif
if libjpeg.found()
  lib_sources += files('jpeg.c')
endif
if giflib.found()
  lib_sources += files('gif.c')
endif
if libwebp.found()
  lib_sources += files('webp.c')
  lib_dependencies += libwebp.partial_dependency(compile_args: true, includes: true)
endif
