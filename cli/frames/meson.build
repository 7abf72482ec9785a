halfblocks_source = files('halfblocks.c')
cli_sources += halfblocks_source
cli_sources += files('commands.c', 'keyboard.c', 'stream.c', 'video.c', 'video_draw.c', 'view.c')
y4m_source = files('y4m.c')
cli_sources += y4m_source
