"""Line segmentation of a free page."""
