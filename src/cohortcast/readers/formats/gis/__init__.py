"""Shapefiles, GeoPackages and GeoJSON. Their libraries are slow to load, so import these modules late."""
