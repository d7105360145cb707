"""Install the engine's environment and MODFLOW: find a Python, and download through QGIS's proxy."""
