"""A Display under fork, signals and threads."""

from test_python import daemon, env, python  # noqa: F401

PAUSED = """
    import os, signal, threading, time
    display = tftd.Display()
    os.kill({pid}, signal.SIGSTOP)
    try:
        {body}
    finally:
        os.kill({pid}, signal.SIGCONT)
    tftd.Display().fill("red")
    look()
"""


def run_paused(python, daemon, *lines):  # noqa: F811
    screen, = python(daemon, PAUSED.format(pid=daemon.process.pid, body="\n        ".join(lines)))
    assert (screen == 0xF800).all()


def test_forked_processes_get_their_own_answers_and_share_a_layer(daemon, python):  # noqa: F811
    screen, = python(daemon, """
        import os
        display, layer = tftd.Display(), tftd.Layer((0, 40, 48, 8))

        def work(row):
            for color in range(1, 41):
                display.fill(color + row, (0, row, 48, 1), wait=False)
                assert display.copy_pixels((0, row, row + 1, 1))[-1] == color + row
                assert display.info()["width"] == 48
            layer.fill(row + 1, (0, row, 48, 1))

        children = []
        for row in 1, 2, 3:
            if (child := os.fork()) == 0:
                work(row)
                sys.exit()
            children.append(child)
        work(0)
        assert [os.waitpid(child, 0)[1] for child in children] == [0, 0, 0]
        look()
    """)
    assert list(screen[:4, 0]) == [40, 41, 42, 43] and list(screen[40:44, 0]) == [1, 2, 3, 4]


def test_parent_and_child_both_hear_an_event(daemon, python):  # noqa: F811
    python(daemon, """
        import os
        display = tftd.Display()
        number = display.fileno()
        if (child := os.fork()) == 0:
            assert display.fileno() == number
            display.set_rotation(90)
        else:
            assert os.waitpid(child, 0)[1] == 0
        assert next(display.events(50)).type == "geometry"
    """)


def test_ctrl_c_interrupts_any_wait_for_a_paused_daemon(daemon, python):  # noqa: F811
    run_paused(python, daemon,
               "signal.signal(signal.SIGALRM, signal.default_int_handler)",
               "for call in display.fill, display.info, display.fileno, tftd.Display:",
               "    signal.setitimer(signal.ITIMER_REAL, 0.05)",
               "    failure(KeyboardInterrupt, call)")


def test_close_ends_another_threads_wait_for_a_paused_daemon(daemon, python):  # noqa: F811
    run_paused(python, daemon, "threading.Timer(0.05, display.close).start()",
               "assert 'closed' in str(failure(ValueError, display.sync))")


def test_close_ends_the_events_of_other_threads(daemon, python):  # noqa: F811
    python(daemon, """
        import threading
        display = tftd.Display()
        ends = []
        listeners = [threading.Thread(target=ends.extend, args=[map(list, [display.events()])])
                     for _ in range(2)]
        for listener in listeners:
            listener.start()
        listeners[0].join(0.05)
        display.close()
        for listener in listeners:
            listener.join()
        assert ends == [[], []]
    """)
