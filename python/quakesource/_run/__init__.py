"""What happens around a job: executors, saved progress, progress bars and its output folder."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
