liblcd(3)

# NAME

liblcd - draw on the TFT display that tftd drives

# SYNOPSIS

*\#include <lcd.h>*

cc program.c $(pkg-config --cflags --libs liblcd)

# DESCRIPTION

A program connects to *tftd*(8), draws on a canvas, and presents the areas that
it changed. The daemon sends only the pixels that differ, so presenting the
whole screen is cheap. The drawing calls need no daemon: a canvas may be any
memory.

```
struct lcd_canvas { uint16_t *pixels; int width, height, stride; };
struct lcd_rect { int x, y, width, height; };
struct lcd_point { int x, y; };
```

Pixels are RGB565 in host byte order, and _stride_ counts pixels. 0,0 is the top
left corner. Drawing is clipped to the canvas, and any *int* is a valid
coordinate.

A call that can fail returns 0 or a negative errno; see *ERRORS*. A handle, a
font or a cursor belongs to one thread at a time. After *fork*(2) both processes
may use a handle, since the child makes a connection of its own.

*const char \*lcd_last_error(void);*
	The cause of this thread's latest failure and the way out, as a sentence
	for the user. The next failure replaces it.

# THE DISPLAY

*int lcd_open(const char \*socket_path, struct lcd \*\*lcd);*
	Connects to the daemon. A NULL path means *$TFTD_SOCKET*, and then
	/run/tftd/tftd.sock. With *$TFTD_LAYER* set, the handle draws in a layer. If
	the daemon restarts later, the next call waits for it and connects again.

*void lcd_close(struct lcd \*lcd);*
	Accepts NULL. The picture stays on the panel.

*struct lcd_canvas \*lcd_get_canvas(struct lcd \*lcd);*
	The handle's own copy of the picture, without the layers above it. It follows
	what other clients present; what is drawn on it reaches nobody until it is
	presented. Its size follows the screen's or the layer's, so call this at the
	start of each frame.

*int lcd_present(struct lcd \*lcd, const struct lcd_rect \*damage, size_t
count);*
	Sends _count_ areas of the canvas to the panel, or all of it if _damage_ is
	NULL. Up to 256 areas make one frame. The caller may draw again as soon as
	this returns. When frames come faster than the bus, the newest wins.

*int lcd_sync(struct lcd \*lcd);*
	Waits until everything presented is on the panel.

*int lcd_read_pixels(struct lcd \*lcd, struct lcd_rect area, uint16_t
\*pixels);*
	Reads width x height pixels from the panel's own memory, after all that was
	presented, with the layers as they are seen. The area must lie on the canvas
	and on the screen.

*int lcd_copy_picture(struct lcd \*lcd, struct lcd_rect area, uint16_t
\*pixels);*
	The same from the daemon's record of what was presented. It does not use
	the bus, so it is quick and works on any panel.

*int lcd_set_rotation(struct lcd \*lcd, int degrees);*
	Turns the picture to 0, 90, 180 or 270 degrees, clockwise from the module's
	usual portrait.

*int lcd_set_power(struct lcd \*lcd, int on);*
	0 puts the panel to sleep and the backlight out. The picture is kept, and
	drawing goes on.

*int lcd_set_backlight(struct lcd \*lcd, int percent);*
	A backlight that cannot be dimmed is on for anything above 0.

*void lcd_set_wait_handler(int (\*handler)(enum lcd_wait what, int
milliseconds, void \*data), void \*data);*
	While a call of this thread is kept waiting, _handler_ is called a few times
	a second with the time so far. It returns 0 to go on waiting, or else makes
	the call fail; it must not call liblcd. _what_ is *LCD_WAIT_ABSENT* (the
	daemon has gone), *LCD_WAIT_SILENT* (it is starting or paused),
	*LCD_WAIT_PANEL* (the panel is not done), or at a good end *LCD_WAIT_OVER*.
	Without a handler, a call waits 3 seconds for a daemon that has gone, 40 to
	be welcomed by one, and for the panel as long as it takes.

# LAYERS

A layer is a rectangle above the screen's picture, with pixels of its own. What
is beneath comes back when it is moved, hidden or removed.

```
struct lcd_layer {
    size_t size;         /* sizeof(struct lcd_layer) */
    const char *name;    /* or NULL */
    struct lcd_rect box; /* it may reach beyond the screen */
    int z;               /* higher is nearer; among equals, the newer */
    int transparency;    /* in percent: 0 is opaque */
    int lifetime_ms;     /* from now; 0 for no limit */
    unsigned int flags;
    uint16_t color_key;
    uint16_t reserved[3];
};
```

*LCD_LAYER_HIDDEN*
	It is not shown, and takes no touches.

*LCD_LAYER_COLOR_KEY*
	Pixels of _color_key_ show what is beneath.

*LCD_LAYER_TOUCH*
	It takes the touches in its box even while nobody listens in it.

*LCD_LAYER_DISMISS*
	A tap in its box removes it.

*LCD_LAYER_NOTICE*
	The daemon places it: above all other layers, centred, and stacked down from
	the screen's top with the newest first. A notice that is opened under the name of
	another replaces it, and the other's handles then find their layer removed. A
	notice cannot take the name of an ordinary layer.

*int lcd_open_layer(const char \*socket_path, const struct lcd_layer \*layer,
struct lcd \*\*lcd);*
	Gives an ordinary handle, whose canvas is the layer and whose 0,0 is the
	layer's corner; *lcd_get_info*() gives the layer's width and height. A new
	layer is black, or clear if it has a colour key. One that has the name already
	takes the new settings and keeps its pixels; with a box of all zeros it is
	opened as it is. A NULL _layer_ means the screen itself, whatever *$TFTD_LAYER*
	holds.

*int lcd_get_layer(struct lcd \*lcd, struct lcd_layer \*layer);*++
*int lcd_set_layer(struct lcd \*lcd, const struct lcd_layer \*layer);*++
*int lcd_remove_layer(struct lcd \*lcd);*
	Set _size_ before *lcd_get_layer*(), which gives the lifetime that is left and
	a name that the handle owns. *lcd_set_layer*() ignores the name; a new size
	keeps the top left corner's pixels. *lcd_sync*() waits until the panel shows a
	change.

*int lcd_list_layers(struct lcd \*lcd, struct lcd_report \*report);*
	All layers, from the bottom up. Each starts with the field "name", and has
	"x", "y", "width", "height", "z", "opacity", "hidden", "touch" and "notice";
	and "transparent", "seconds_left" and "owner", a process ID, where they apply.

## Life

A layer with a name stays until it is removed, and one with a lifetime until
that ends. Any other goes when its handle is closed or its program dies.

Under systemd, layers outlive a restart of the daemon as the picture does.
Without it, a handle makes its layer again and presents its part.

A rotation leaves a layer's box and pixels as they are, measured from the new top
left corner; a part may then lie beyond the screen. Notices are centred again.

## Limits

There are 32 layers at most, with 4 MiB of pixels together, at two bytes a pixel.
The oldest notices are removed to make room for a new layer or notice.
None is wider or higher than the screen's longer side. A name has up to 31 ASCII
letters, digits, dots, underscores and hyphens.

# REPORTS

```
struct lcd_field { const char *name, *value; enum lcd_field_type type; };
struct lcd_report { const struct lcd_field *fields; size_t count; };
```

A field's type is *LCD_FIELD_TEXT*, *LCD_FIELD_NUMBER* (decimal) or
*LCD_FIELD_BOOLEAN* ("yes" or "no"). Later versions add fields. The handle owns
a report until it fetches another.

*int lcd_get_info(struct lcd \*lcd, struct lcd_report \*report);*
	The panel, the bus and the settings in force.

*int lcd_get_stats(struct lcd \*lcd, struct lcd_report \*report);*
	Counters since the daemon started.

*int lcd_read_id(struct lcd \*lcd, struct lcd_report \*report);*
	Asks the panel for its ID now. The fields are "id", such as "9341", and
	"name".

*int lcd_diagnose(struct lcd \*lcd, unsigned int flags, struct lcd_report
\*report);*
	Tests the wiring and the panel, then restores the picture. Each field is a
	finding, named "ok", "note" or "fault". *LCD_DIAGNOSE_FIND_SPEED* also
	searches for the fastest reliable clock. *LCD_DIAGNOSE_REPORT* adds the
	facts of a bug report, as fields of other names.

*const char \*lcd_report_get(const struct lcd_report \*report, const char
\*name);*
	The value of the first field of that name, or NULL.

# EVENTS

```
struct lcd_event {
    enum lcd_event_type type;
    int x, y;         /* on the canvas */
    int point;        /* which finger: 0 or 1 */
    int pressure;     /* 0 to 255 */
    int raw_x, raw_y; /* as the touch chip measured them */
    char button[LCD_BUTTON_NAME_MAX + 1];
};
struct lcd_touch_sample { int x, y, raw_x, raw_y; };
```

The types are *LCD_EVENT_TOUCH_DOWN*, *LCD_EVENT_TOUCH_MOVE*,
*LCD_EVENT_TOUCH_UP*, and *LCD_EVENT_GEOMETRY*, which means that the screen was
rotated, the layer resized or the daemon restarted: draw again. Ignore any other
type.

A touch goes to the topmost layer under it in which a handle listens, or that has
*LCD_LAYER_TOUCH* or *LCD_LAYER_DISMISS*. Nothing beneath sees it, and the drag
stays with that layer even outside its box. Any other touch goes to those who
listen on the screen itself, and to the system's touchscreen.

*int lcd_get_event_fd(struct lcd \*lcd, int \*fd);*
	Starts listening, and gives a descriptor that is readable when
	*lcd_dispatch*() has work to do. The handle owns it, and it stays the same
	when the daemon restarts.

*void lcd_ignore_touches(struct lcd \*lcd);*
	Call it before listening, to get only *LCD_EVENT_GEOMETRY* and leave touches
	to what is beneath.

*int lcd_subscribe(struct lcd \*lcd, unsigned int flags);*
	Asks for more kinds of event. *LCD_SUBSCRIBE_BUTTONS* brings
	*LCD_EVENT_BUTTON_DOWN* and *LCD_EVENT_BUTTON_UP*, with a name of at most
	*LCD_BUTTON_NAME_MAX* characters in the event's _button_. tftd holds the buttons'
	GPIOs while anyone listens for them. Each press is followed by its release, even
	if the daemon dies. *LCD_SUBSCRIBE_CHANGES* brings *LCD_EVENT_CHANGE* when the
	picture or the light may have changed; changes that come together share one event.
	Call it before listening: a later change makes the handle listen anew, which
	brings *LCD_EVENT_GEOMETRY*.

*int lcd_dispatch(struct lcd \*lcd, void (\*handler)(const struct lcd_event
\*event, void \*data), void \*data);*
	Calls _handler_ for each waiting event. It waits neither for one nor for the
	daemon.

*int lcd_simulate_touch(struct lcd \*lcd, int point, int down, int x, int y);*++
*int lcd_simulate_button(struct lcd \*lcd, const char \*name, int down);*
	On a simulated panel, act as a finger or a button would. _x_ and _y_ are on the
	screen, even for a layer's handle. Only tftd's own clients get the events, and
	what is still down is released when the handle closes. They fail with *-EPERM* on
	a real panel, and with *-ENODEV* if there is no touchscreen or no such button.

*int lcd_calibrate_touch(struct lcd \*lcd, const struct lcd_touch_sample
\*samples, size_t count, struct lcd_report \*report);*
	Fits the touch screen's map to between 4 and 16 samples, each a target and
	what the chip measured there, and saves it. The report's "error" is the
	worst miss in pixels, and "file" the path.

*int lcd_map_touch(struct lcd \*lcd, struct lcd_rect shown, struct lcd_rect
source, int source_width, int source_height);*
	Tells the system's touchscreen that the area _shown_ of the canvas shows the
	area _source_ of a screen of that size. Touches beside _shown_ are then kept
	from it. The latest call of any client holds, follows a layer that is moved,
	and ends with the handle or with an empty _shown_. Call it again after
	*LCD_EVENT_GEOMETRY*.

# COLOURS AND AREAS

*LCD_RGB(red, green, blue)*
	RGB565 from 8 bits a channel, dropping the low bits.

*int lcd_parse_color(const char \*text, uint16_t \*color);*
	Reads a CSS colour name, "#rrggbb", "#rgb", or RGB565 as "0xF800".

*uint32_t lcd_color_to_rgb(uint16_t color);*
	A colour as 0xRRGGBB. White stays white.

*struct lcd_rect lcd_clip_rect(const struct lcd_canvas \*canvas, struct
lcd_rect area);*
	The part of an area that lies on the canvas; all zeros if there is none.

*struct lcd_rect lcd_unite_rects(struct lcd_rect first, struct lcd_rect
second);*
	The smallest rectangle that holds both. An empty one counts for nothing.

*struct lcd_canvas lcd_subcanvas(const struct lcd_canvas \*canvas, struct
lcd_rect area);*
	A canvas over the part of an area that lies on _canvas_, with 0,0 at its
	corner. Drawing on it cannot stray outside.

# SHAPES

Each returns a rectangle that holds all it drew, ready for *lcd_present*(). A
_line_width_ below 1 draws nothing.

*struct lcd_rect lcd_fill(struct lcd_canvas \*canvas, uint16_t color);*++
*struct lcd_rect lcd_fill_rect(struct lcd_canvas \*canvas, struct lcd_rect
rect, uint16_t color);*++
*struct lcd_rect lcd_draw_pixel(struct lcd_canvas \*canvas, int x, int y,
uint16_t color);*
	Set the whole canvas, an area, or one pixel.

*struct lcd_rect lcd_draw_line(struct lcd_canvas \*canvas, int x0, int y0, int
x1, int y1, int line_width, uint16_t color);*
	Both ends are drawn. A wide line grows to both sides and has round ends.

*struct lcd_rect lcd_draw_rect(struct lcd_canvas \*canvas, struct lcd_rect
rect, int line_width, uint16_t color);*++
*struct lcd_rect lcd_draw_rounded_rect(struct lcd_canvas \*canvas, struct
lcd_rect rect, int radius, int line_width, uint16_t color);*++
*struct lcd_rect lcd_fill_rounded_rect(struct lcd_canvas \*canvas, struct
lcd_rect rect, int radius, uint16_t color);*
	An outline grows inwards. A radius too large for the rectangle is reduced
	to fit.

*struct lcd_rect lcd_draw_circle(struct lcd_canvas \*canvas, int x, int y, int
radius, int line_width, uint16_t color);*++
*struct lcd_rect lcd_fill_circle(struct lcd_canvas \*canvas, int x, int y, int
radius, uint16_t color);*
	A circle is twice its radius plus one pixel across. An outline grows
	inwards.

*struct lcd_rect lcd_draw_triangle(struct lcd_canvas \*canvas, const struct
lcd_point corners[3], int line_width, uint16_t color);*++
*struct lcd_rect lcd_fill_triangle(struct lcd_canvas \*canvas, const struct
lcd_point corners[3], uint16_t color);*
	The corners may come in any order. The sides are drawn as lines.

*struct lcd_rect lcd_blit(struct lcd_canvas \*canvas, int x, int y, const
struct lcd_canvas \*source, struct lcd_rect area);*
	Copies an area of _source_ so that its corner lands on x,y. The two
	canvases may share pixels.

*struct lcd_rect lcd_scroll(struct lcd_canvas \*canvas, struct lcd_rect area,
int dx, int dy, uint16_t color);*
	Moves what is in an area right by _dx_ and down by _dy_, and fills the gap
	with _color_.

# SHAPES WITH A STYLE

```
struct lcd_shape_style {
    size_t size;          /* sizeof(struct lcd_shape_style) */
    int line_width;       /* in pixels; 0 means 1 */
    unsigned int flags;
    uint16_t color;
    uint16_t reserved[3]; /* must be 0 */
};
```

A NULL style means a thin white outline. If _drawn_ is not NULL it receives the
area to present. The flags are:

- *LCD_SHAPE_FILL*: fill the shape. An arc becomes a slice of a pie, and the area
  under a graph is shaded.
- *LCD_SHAPE_SMOOTH*: anti-alias its edges. They are blended with what is there,
  so wipe a shape before drawing it again.
- *LCD_SHAPE_ROUND_ENDS*: round off the ends of an arc, which then reach half its
  width beyond its angles.

*int lcd_paint_line(struct lcd_canvas \*canvas, struct lcd_point from, struct
lcd_point to, const struct lcd_shape_style \*style, struct lcd_rect \*drawn);*++
*int lcd_paint_rect(struct lcd_canvas \*canvas, struct lcd_rect rect, int radius,
const struct lcd_shape_style \*style, struct lcd_rect \*drawn);*++
*int lcd_paint_circle(struct lcd_canvas \*canvas, struct lcd_point centre, int
radius, const struct lcd_shape_style \*style, struct lcd_rect \*drawn);*++
*int lcd_paint_triangle(struct lcd_canvas \*canvas, const struct lcd_point
corners[3], const struct lcd_shape_style \*style, struct lcd_rect \*drawn);*
	Unless they are smooth, these set the same pixels as the calls above.

*int lcd_paint_arc(struct lcd_canvas \*canvas, struct lcd_point centre, int
radius, double from, double to, const struct lcd_shape_style \*style, struct
lcd_rect \*drawn);*
	Draws the part of a circle that runs clockwise between two angles, in degrees
	from the top. So -90 to 90 and 270 to 90 are both its upper half. Equal angles
	draw nothing, and 0 to 360 is the whole circle.

*int lcd_paint_graph(struct lcd_canvas \*canvas, struct lcd_rect area, const
double \*values, size_t count, double low, double high, const struct
lcd_shape_style \*style, struct lcd_rect \*drawn);*
	Draws a line through values that are spread evenly across an area, with _low_
	at its bottom and _high_ at its top. Values beyond those stay at the edge. If
	_low_ equals _high_, the least and the greatest value take their place. A value
	that is not finite, such as *NAN*, leaves a gap.

# FONTS

Wherever a font is taken, NULL means the built-in 5x7.

*int lcd_font_open(const char \*name, int size, struct lcd_font \*\*font);*
	Opens a named font (5x7, 6x12, 8x16, 12x24, and with Chinese 16, 24, 32), a
	font file, or a fontconfig name such as "DejaVu Sans:bold". _size_ is in
	pixels, up to *LCD_FONT_SIZE_MAX*; 0 means the size in the name, or else
	16. Named fonts have one size each and need 0. Files and fontconfig names
	are anti-aliased. All but 5x7 take missing characters from other installed
	fonts, and all take emoji from a colour font if there is one.

*void lcd_font_close(struct lcd_font \*font);*
	Accepts NULL.

*const char \*lcd_font_list(size_t index, const char \*\*summary);*
	The named fonts in turn, then NULL. _summary_ may be NULL.

*void lcd_font_get_cell(const struct lcd_font \*font, int \*width, int
\*height);*++
*int lcd_font_get_ascent(const struct lcd_font \*font);*
	The size of one character's cell in a grid, and how many of its rows lie
	above the baseline. The height is also the distance between lines.

*struct lcd_rect lcd_draw_cell(struct lcd_canvas \*canvas, struct lcd_font
\*font, int x, int y, uint32_t character, int cells, uint16_t color, uint16_t
background);*
	Paints one Unicode character and its background as a terminal does, and
	nothing outside the cell whose corner is x,y. _cells_ is 1, or 2 for a wide
	character. The character 0 is blank.

*struct lcd_rect lcd_draw_cell_text(struct lcd_canvas \*canvas, struct lcd_font
\*font, int x, int y, const char \*text, int cells, uint16_t color, uint16_t
background);*
	The same for UTF-8 text in any number of cells, such as a letter with its
	marks, or a word in Arabic. Both narrow what is too wide for its cells.

# TEXT

Text is UTF-8. An invalid byte or a character that no font has shows as a
replacement mark. Each paragraph takes its direction from its first letter, and
is ordered and shaped; a cursor does that for each call by itself. A line that is
too long breaks at a space, after a hyphen, or beside a Chinese or Japanese
character, but not before closing punctuation or at a no-break space. A word that
fits no line is cut. Tabs stop every eight cells. After 32 marks or invisible
characters in a row, any more are dropped.

```
struct lcd_text_style {
    size_t size;           /* sizeof(struct lcd_text_style) */
    struct lcd_font *font;
    uint16_t color, background;
    unsigned int flags;
    int scale;             /* up to LCD_TEXT_SCALE_MAX; 0 means 1 */
    enum lcd_align align;
    uint32_t *missing;     /* may be NULL */
};
```

Set _size_, and leave unused members 0. A NULL style means white in the built-in
font. _align_ is *LCD_ALIGN_LEFT*, *LCD_ALIGN_CENTER* or *LCD_ALIGN_RIGHT*. The
flag *LCD_TEXT_BACKGROUND* paints the background, and *LCD_TEXT_WRAP* makes
*lcd_draw_text*() break lines at the canvas's edge. If _drawn_ is not NULL it
receives the area to present.

With *LCD_TEXT_ELLIPSIS*, text that does not fit ends in an ellipsis.
*lcd_draw_text*() then cuts each line at the canvas's edge, and
*lcd_draw_text_box*() cuts the last line that fits whole in the box.

With *LCD_TEXT_ESCAPES*, a terminal's codes for colours (16, 256 and 24-bit),
bold, faint, reverse and concealed text take effect, and other escape sequences
vanish. If _missing_ points to 0, it receives the first character that the font
lacks.

*int lcd_draw_text(struct lcd_canvas \*canvas, int x, int y, const char
\*text, const struct lcd_text_style \*style, struct lcd_rect \*drawn);*
	The first line has its top at _y_. _x_ is the left edge, the middle or the
	right edge of each line, as the style aligns it. Lines break at a newline.

*int lcd_draw_text_box(struct lcd_canvas \*canvas, struct lcd_rect box, const
char \*text, const struct lcd_text_style \*style, struct lcd_rect \*drawn);*
	Wraps text between words to fit a box, and clips it there. A background
	fills the whole box.

*int lcd_measure_text(const char \*text, const struct lcd_text_style \*style,
int wrap_width, int \*width, int \*height);*
	The size that all of the text takes, wrapped to _wrap_width_ unless that is 0.

# CURSORS

A cursor is a place in an area where output continues. It wraps at the area's
right edge and scrolls at its bottom.

*int lcd_cursor_create(struct lcd_canvas \*canvas, struct lcd_rect area, const
struct lcd_text_style \*style, struct lcd_cursor \*\*cursor);*
	Starts at the area's corner. The canvas and the style's font must outlive
	the cursor.

*void lcd_cursor_destroy(struct lcd_cursor \*cursor);*
	Accepts NULL.

*int lcd_cursor_set_style(struct lcd_cursor \*cursor, const struct
lcd_text_style \*style);*
	For the output that follows. Alignment has no effect on a cursor.

*void lcd_cursor_move(struct lcd_cursor \*cursor, struct lcd_point position);*++
*struct lcd_point lcd_cursor_get_position(const struct lcd_cursor \*cursor);*
	Positions are in pixels from the area's corner to the top left of the next
	character.

*int lcd_cursor_printf(struct lcd_cursor \*cursor, const char \*format, ...);*
	Formats as *printf*(3) does. It understands \\n, \\r, \\t, \\b, and \\f,
	which clears the area.

*struct lcd_rect lcd_cursor_take_damage(struct lcd_cursor \*cursor);*
	The area to present: all that was drawn since the last call.

# PICTURES

```
struct lcd_image_options {
    size_t size;          /* sizeof(struct lcd_image_options) */
    enum lcd_fit fit;
    unsigned int flags;
    uint16_t background;
    uint16_t reserved[3]; /* must be 0 */
};
```

NULL options mean all zeros. A picture is centred in its area, and _fit_ sets
its size:

- *LCD_FIT_CONTAIN*: as large as fits whole.
- *LCD_FIT_COVER*: as small as fills the area; the rest is cut off.
- *LCD_FIT_STRETCH*: the area's shape in place of its own.
- *LCD_FIT_NONE*: unscaled.

The flags are:

- *LCD_IMAGE_DITHER*: hide RGB565's steps with a fixed pattern.
- *LCD_IMAGE_BACKGROUND*: fill the area with _background_ first.
- *LCD_IMAGE_LETTERBOX*: the same, unless the picture has transparent parts.
- *LCD_IMAGE_PIXELATED*: enlarge to sharp blocks.

*int lcd_draw_image_file(struct lcd_canvas \*canvas, struct lcd_rect area,
const char \*path, const struct lcd_image_options \*options, struct lcd_rect
\*drawn);*++
*int lcd_draw_image_fd(struct lcd_canvas \*canvas, struct lcd_rect area, int
fd, const struct lcd_image_options \*options, struct lcd_rect \*drawn);*++
*int lcd_draw_image(struct lcd_canvas \*canvas, struct lcd_rect area, const
void \*data, size_t size, const struct lcd_image_options \*options, struct
lcd_rect \*drawn);*
	Draw a picture, or an animation's first frame, from a file, a descriptor or
	memory; *ili-cli*(1) lists the formats and limits. The descriptor may be a
	pipe, and stays open. A failure leaves the canvas as it was.

*int lcd_animation_open(int fd, struct lcd_animation \*\*animation);*++
*void lcd_animation_close(struct lcd_animation \*animation);*++
*int lcd_animation_next(struct lcd_animation \*animation, int \*milliseconds);*++
*int lcd_animation_draw(struct lcd_animation \*animation, struct lcd_canvas
\*canvas, struct lcd_rect area, const struct lcd_image_options \*options,
struct lcd_rect \*drawn);*
	Read a picture a frame at a time. The descriptor must stay open. _next_ moves
	to a frame and gives its time, or *-ENODATA* after the last. _draw_ draws it
	whole; the canvas shows through its transparent parts, so wipe the frame
	before. A PNG, JPEG or BMP has one frame of 0 ms, which can be drawn once.

*int lcd_draw_frame(struct lcd_canvas \*canvas, struct lcd_rect area, const
struct lcd_frame \*frame, const struct lcd_image_options \*options, struct
lcd_rect \*drawn);*
	Draws raw pixels of any size in the same way.

```
struct lcd_frame {
    const void *data;
    enum lcd_format format;
    int width, height;
    size_t stride; /* in bytes; 0 means that rows have no gap */
};
```

Formats are named for the order of their bytes in memory: *LCD_FORMAT_RGB565LE*,
*LCD_FORMAT_RGB24*, *LCD_FORMAT_BGRX32* (the fourth byte is ignored) and
*LCD_FORMAT_RGBA32* (blended; alpha is not premultiplied).

*int lcd_save_png(const struct lcd_canvas \*canvas, const char \*path);*
	Saves a canvas with 8 bits a channel.

# ERRORS

Beside those of the system calls beneath:

*-ENOENT*, *-ECONNREFUSED*
	The daemon is not running. *-ENOENT* also means a missing font, file or
	layer, and one that has been removed.

*-EACCES*
	The user is not in the socket's group.

*-ESTALE*
	Another client has changed the size of the screen or the layer since
	*lcd_get_canvas*() or the last present. Nothing was shown or read. The canvas
	has the new size; draw again.

*-ENOSPC*
	There are too many layers, or too large ones.

*-EEXIST*
	A notice was given the name of an ordinary layer.

*-ETIMEDOUT*
	The wait for the daemon's answer was given up.

*-EOPNOTSUPP* (*-ENOTSUP*)
	The panel is wired for writing only, a picture has another format, or this
	build of the library lacks what was asked for.

*-EBADMSG*
	A picture or font file is broken.

*-EFBIG*
	A picture has more than *LCD_IMAGE_PIXELS_MAX* (128,000,000) pixels or
	*LCD_IMAGE_SIDE_MAX* (65,535) a side, or a progressive JPEG would need more
	than 300 MB or has more than 100 scans.

*-EDOM*
	A calibration fits badly. Nothing was changed.

*-EINVAL*
	An argument is out of range.

# ENVIRONMENT

*TFTD_SOCKET*
	The daemon's socket.

*TFTD_LAYER*
	A layer for *lcd_open*(): the name of one that exists, or _X,Y,W,H_ for a new
	one that lasts as long as the handle.

*TFTD_FONT_DIR*
	Where the named fonts' files are, in place of /usr/share/fonts.

# EXAMPLE

```
#include <lcd.h>
#include <stdio.h>

int main(void)
{
    struct lcd *lcd;
    int r = lcd_open(NULL, &lcd);

    if (r == 0) {
        struct lcd_canvas *canvas = lcd_get_canvas(lcd);

        lcd_fill(canvas, LCD_RGB(0, 0, 128));
        r = lcd_draw_text(canvas, 10, 10, "Hello", NULL, NULL);
    }
    if (r == 0)
        r = lcd_present(lcd, NULL, 0);
    if (r < 0)
        fprintf(stderr, "%s\\n", lcd_last_error());
    lcd_close(lcd);
    return r < 0;
}
```

# SEE ALSO

*ili-cli*(1), *tftd.conf*(5), *tftd*(8)
