"""Tables transcribed from papers, which every study can use."""
