"""scipy.stats.theilslopes of the gaps in a file on their failure times.

Prints the slope, and the seconds that the fit alone took, as one JSON object.
"""

import json
import sys
import time

import numpy as np
from scipy.stats import theilslopes

times = np.loadtxt(sys.argv[1], skiprows=1)
gaps = np.diff(times, prepend=0)
start = time.perf_counter()
slope = theilslopes(gaps, times, alpha=0.9)[0]
print(json.dumps({"slope": slope, "seconds": time.perf_counter() - start}))
