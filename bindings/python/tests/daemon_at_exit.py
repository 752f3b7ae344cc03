"""A program that ends while a daemon thread is inside a callback."""

import threading
import time

import latsize


class Late:
    def __del__(self, sleep=time.sleep):
        sleep(0.05)


inside, late = threading.Event(), Late()
# The callback must not keep this module alive, so that `late` gives it time to wake during the exit.
norm = eval("lambda h: [(tell(), sleep(1e-4)) for _ in range(10**9)]", {"tell": inside.set, "sleep": time.sleep})
threading.Thread(target=latsize.Body.from_norm(norm, 2).width, daemon=True).start()
inside.wait()
