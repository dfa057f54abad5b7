from ._measure import measure_response as measure_response
from ._pairs import Pair as Pair
from ._pairs import aligned as aligned
from ._pairs import horizontal_pairs as horizontal_pairs
from ._result import ComponentResponse as ComponentResponse
from ._result import PairResponse as PairResponse
from ._result import ResponseResult as ResponseResult
