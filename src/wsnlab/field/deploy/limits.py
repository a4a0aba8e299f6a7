"""The sizes past which `deploy` refuses."""

MAX_SENSORS = 2_000  # new and existing together
MAX_VERTICES = 50_000  # of the site and of the obstacles on it
MAX_SPAN = 200_000.0  # metres across; within it, the projection changes no distance by more than 0.01%
MAX_LATITUDE = 89.0
MAX_EFFORT = 1_000.0
LENGTHS = (0.001, 1_000_000.0)  # metres, for the radius and the link range
