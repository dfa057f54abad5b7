from ._fit import fit_attenuation as fit_attenuation
from ._result import AttenuationResult as AttenuationResult
