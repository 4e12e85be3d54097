"""The Python API, a module for each command. Import its names from `lpverify`."""
