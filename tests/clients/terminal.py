"""A person at a terminal: the `solver` on the PATH quotes errors, shows progress, and gives up on Ctrl-C."""

import os
import pty
import signal

ENDLESS = b"""(declare-fun f (Int) Int) (assert (forall ((x Int)) (< (f x) (f (+ x 1))))) (check-sat)\n"""


def expect(terminal, *texts):
    seen = b""
    while not all(text in seen for text in texts):
        seen += os.read(terminal, 4096)
    print("ok: terminal shows", texts[0].decode())


signal.alarm(120)
process, terminal = pty.fork()
if process == 0:
    os.execvpe("solver", ["solver"], {**os.environ, "TERM": "xterm"})
os.write(terminal, b"(declare-const total Int)\n(assert (> totl 0))\n")
expect(terminal, b"unknown symbol totl; did you mean total?", b"2 | (assert (> totl 0))\r\n  |            ^")
os.write(terminal, ENDLESS)
expect(terminal, b"solving: ")
os.write(terminal, b"\x03")
expect(terminal, b"unknown\r\n")
os.write(terminal, b"(get-info :reason-unknown) (exit)\n")
expect(terminal, b"(:reason-unknown interrupted)")
assert os.waitstatus_to_exitcode(os.waitpid(process, 0)[1]) == 1
