from ._planes import Plane as Plane
from ._planes import heading as heading
from ._planes import nodal_planes as nodal_planes
from ._planes import plane_outline as plane_outline
from ._planes import turn_deg as turn_deg
from ._scaling import scaling_length_km as scaling_length_km
from ._scaling import scaling_width_km as scaling_width_km
