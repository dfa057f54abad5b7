from ._hazard import read_motion_table as read_motion_table
from ._hazard import read_sites as read_sites
from ._location import read_corrections as read_corrections
from ._location import read_distance_depth_table as read_distance_depth_table
from ._location import read_travel_model as read_travel_model
from ._scaling import read_source_records as read_source_records
from ._scaling import read_source_results as read_source_results
