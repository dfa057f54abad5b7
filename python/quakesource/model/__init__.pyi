from ._files import PRESETS as PRESETS
from ._files import load_model as load_model
from ._magnitude import MagnitudeModel as MagnitudeModel
from ._option import model_option as model_option
from ._regional import RegionalModel as RegionalModel
