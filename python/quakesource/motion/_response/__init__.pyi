from ._measure import measure_response as measure_response
from ._result import ResponseResult as ResponseResult
