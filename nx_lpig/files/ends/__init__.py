"""From the cells of the ends to exact numbers: as written, or as seconds since 1970."""
