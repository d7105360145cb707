"""The groups of the toolbox: a user's steps from data to decisions. QGIS sorts them by name, hence the numbers."""

GROUPS = {
    "data": "1 Prepare the data",
    "trainingimages": "2 Get a training image",
    "simulate": "3 Simulate",
    "check": "4 Check the result",
    "view": "5 Map and view",
    "flow": "6 Flow and decisions",
    "models": "Workflows",
    "setup": "Set-up",
}
