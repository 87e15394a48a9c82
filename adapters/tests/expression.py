"""A generator for the protocol, from a set-up line and an expression in `seed`. It runs on Python 3.6 too."""

import json
import random
import sys
from typing import Any, Dict  # noqa: UP035

names: Dict[str, Any] = {}  # noqa: UP006
exec(sys.argv[1], names)
draw = eval("lambda seed: " + sys.argv[2], names)
for line in sys.stdin:
    request = json.loads(line)
    random.seed(request["seed"])
    for seed in random.sample(range(2**31), request["samples"]):
        print(json.dumps([[int(u), int(v)] for u, v in draw(seed)]), flush=True)
