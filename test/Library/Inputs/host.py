"""Calls guest.lfk."""

import threading
import tracemalloc

import numpy as np

import guest


def raises(error, text, function, *arguments):
    try:
        function(*arguments)
    except error as raised:
        assert text in str(raised), raised
    else:
        raise AssertionError(f"{function.__name__}{arguments} raised nothing")


assert guest.nothing() is None and guest.nothing.__doc__ == "Does nothing,\nin two lines."
assert guest.square(np.int8(12)) == 144 and guest.third(x=3) == 1
assert guest.greet("Zoë\udcff", loud=True) == ("hello, Zoë\udcff!", 200)

numbers = np.arange(10)
for given in numbers, numbers[::-3], numbers.astype(np.uint8), numbers.astype(">i8"), [4, 5], range(3), b"ab", []:
    same = guest.same(given)
    assert same.tolist() == list(given) and same.dtype == np.int64 and same.flags.owndata

large = np.ones(1_000_000)
tracemalloc.start()
assert guest.sum(large) == 1e6 and tracemalloc.get_traced_memory()[1] < 100_000
tracemalloc.stop()
assert guest.sum([1, 2.5]) == 3.5 and guest.sum(numbers) == 45

best, points = guest.heaviest([(1, False, 5), guest.Point(2, True, 9)], (3, True, 7))
assert best == guest.Point(x=2, int=True, weight=9) and points.dtype == guest.Point_dtype
assert guest.heaviest(points[::2], points[0])[0].weight == 7

raises(TypeError, "square(): `i` must be an integer, not float", guest.square, 1.0)
raises(TypeError, "not bool", guest.square, True)
raises(ValueError, "does not fit Int", guest.square, 2**63)
raises(ValueError, "does not fit Float", guest.third, 2**53 + 1)
raises(TypeError, "must hold int64, not float64", guest.same, large)
raises(TypeError, "an element of same(): `xs`", guest.same, [1, 2.5])
raises(TypeError, "an array or a list, not str", guest.same, "12")
raises(ValueError, "one dimension, not 2", guest.same, numbers.reshape(2, 5))
raises(ValueError, "does not fit Int16", guest.doubled, np.array([40_000]))
raises(ValueError, "does not fit Float", guest.sum, np.array([2**53 + 1]))
raises(TypeError, "must be a str", guest.greet, 5, True)
raises(ValueError, "3 fields, not 2", guest.heaviest, [], (1, True))
raises(TypeError, "must have the fields", guest.heaviest, numbers, best)
raises(RuntimeError, "runtime error at caller: index 1000", guest.square, 1000)

# This thread runs while another is in a call that would outlast the test.
guest.set_workers(2)
sleeper = threading.Thread(target=guest.nap, args=(1e6,), daemon=True)
sleeper.start()
sleeper.join(0.05)
assert guest.leaves(8) == 256 and sleeper.is_alive()
