from ._functions import screen_event as screen_event
from ._functions import screen_events as screen_events
from ._result import ScreenCatalog as ScreenCatalog
from ._result import ScreenResult as ScreenResult
