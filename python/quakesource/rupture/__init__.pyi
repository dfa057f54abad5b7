from ._estimate import estimate_rupture as estimate_rupture
from ._result import RuptureResult as RuptureResult
