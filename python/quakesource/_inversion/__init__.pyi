from ._design import TwoWay as TwoWay
from ._links import Indices as Indices
from ._links import well_recorded as well_recorded
from ._random_effects import CrossedModel as CrossedModel
from ._resampling import central_intervals as central_intervals
from ._resampling import event_draws as event_draws
from ._terms import fit_terms as fit_terms
