from support.prose_cases import Case
from support.through_time import COUNTED, register


def cases():
    yield Case("plain", COUNTED, register(range(2010, 2014)), says=["En 2013"])
