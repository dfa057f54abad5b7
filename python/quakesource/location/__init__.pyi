from ._locate import locate_events as locate_events
from ._result import Location as Location
from ._result import LocationResult as LocationResult
from ._screen import ScreenCatalog as ScreenCatalog
from ._screen import ScreenResult as ScreenResult
from ._screen import screen_event as screen_event
from ._screen import screen_events as screen_events
