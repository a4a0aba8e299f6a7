"""Place equal discs by the gradient of their exact area. `wsnlab deploy` and the yardstick `gradient` share this."""
