"""Methods modelled on physics, plants or a mathematical device."""
